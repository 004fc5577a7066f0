# A small sweep that ends in seconds. A list where one value is expected is an axis of the sweep.
name: quickstart
seed: 1
networks:
  - lfr:
      nodes: 400
      max_degree: 40
      max_size: 60
      overlap_fraction: [0, 0.2]
      mu: [0.1, 0.3, 0.5]
    instances: 3
methods:
  - {solver: auto}
  - {name: CGS, solver: cgs, communities: truth, steps: 20, samples: 50, burn_in: 50}
  - {name: BKN, solver: bkn, communities: truth}
