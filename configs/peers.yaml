# auto beside other people's detectors, on the graphs of beyond_paper.yaml. Needs python3-igraph and
# python3-networkx.
name: peers
seed: 1
timeout: 600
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
  - {name: memberships, lfr: {memberships: [3, 4, 6], overlap_fraction: 0.2, mu: [0.2, 0.4]}, instances: 5}
  - name: small communities
    lfr: {nodes: 5000, min_size: 10, max_size: 50, overlap_fraction: 0.2, mu: [0.2, 0.4]}
    instances: 3
  - {name: degree, lfr: {avg_degree: [8, 30], overlap_fraction: 0.2, mu: [0.2, 0.4]}, instances: 5}
  - {name: half overlap, lfr: {overlap_fraction: 0.5, mu: [0.2, 0.4]}, instances: 5}
  - {name: block model, planted: {overlap_fraction: [0.2, 0.4], mu: [0.2, 0.4]}, instances: 5}
methods:
  - {solver: auto}
  - {name: Leiden, command: ["{python}", "{peers}/detect.py", leiden, "{graph}", "{output}", "{seed}", "{seconds}"]}
  - name: Infomap
    command: ["{python}", "{peers}/detect.py", infomap, "{graph}", "{output}", "{seed}", "{seconds}", "--trials={runs}"]
    runs: 10
  - name: Label propagation
    command: ["{python}", "{peers}/detect.py", labels, "{graph}", "{output}", "{seed}", "{seconds}"]
  - name: Clique percolation
    command: ["{python}", "{peers}/detect.py", cliques, "{graph}", "{output}", "{seed}", "{seconds}", "--size={size}"]
    size: 4
figures: {x: mu}
