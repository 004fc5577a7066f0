name: sample
seed: 3
networks:
  - lfr: {nodes: 200, max_degree: 30, max_size: 50, mu: [0.1, 0.3]}
methods:
  - &base {name: Zoë, solver: bkn, communities: truth}
  - {<<: *base, name: short, iterations: 5}
