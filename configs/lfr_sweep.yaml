# The paper's LFR experiment: 4 × 7 cells, 10 graphs each, 5 methods, at the paper's settings.
name: lfr_sweep
seed: 1
trials: 1
networks:
  - lfr:
      nodes: 1000
      avg_degree: 15
      max_degree: 50
      degree_exponent: 2
      size_exponent: 1
      min_size: 20
      max_size: 100
      memberships: 2
      overlap_fraction: [0, 0.1, 0.2, 0.3]
      mu: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    instances: 10
methods:
  - {name: CGS, solver: cgs, communities: truth, steps: 50, samples: 100, burn_in: 100, alpha: 0.1, eta: 1}
  - {name: GS, solver: gs, communities: truth, steps: 50, samples: 100, burn_in: 100, alpha: 0.1, eta: 1}
  - {name: VB, solver: vb, communities: truth, steps: 50, iterations: 100, alpha: 0.1, eta: 1}
  - {name: EM, solver: em, communities: truth, steps: 50, iterations: 1000, alpha: 0.1, eta: 1}
  - {name: BKN, solver: bkn, communities: truth, iterations: 1000}
figures: {x: mu, panels: overlap_fraction}
