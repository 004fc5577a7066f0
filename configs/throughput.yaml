# Seconds, link updates per second and accuracy, by solver and size. Use --threads 1 for the cleanest times.
name: throughput
seed: 1
networks:
  - lfr: {nodes: [500, 1000, 2000, 4000], overlap_fraction: 0.2, mu: 0.3}
    instances: 2
methods:
  - {solver: auto}
  - {name: CGS, solver: cgs, communities: truth}
  - {name: GS, solver: gs, communities: truth}
  - {name: VB, solver: vb, communities: truth}
  - {name: EM, solver: em, communities: truth}
  - {name: BKN, solver: bkn, communities: truth}
figures: {metrics: onmi_max}
