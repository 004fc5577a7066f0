# auto beside other people's detectors, on the first graphs of each setting of beyond_paper.yaml.
# `scripts/setup peers` installs them.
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
    instances: 3
  - {name: memberships, lfr: {memberships: [3, 4, 6], overlap_fraction: 0.2, mu: [0.2, 0.4]}, instances: 2}
  - name: small communities
    lfr: {nodes: 5000, min_size: 10, max_size: 50, overlap_fraction: 0.2, mu: [0.2, 0.4]}
    instances: 1
  - {name: degree, lfr: {avg_degree: [8, 30], overlap_fraction: 0.2, mu: [0.2, 0.4]}, instances: 2}
  - {name: half overlap, lfr: {overlap_fraction: 0.5, mu: [0.2, 0.4]}, instances: 2}
  - {name: block model, planted: {overlap_fraction: [0.2, 0.4], mu: [0.2, 0.4]}, instances: 2}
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
  - {name: LFM, command: ["{python}", "{peers}/detect.py", lfm, "{graph}", "{output}", "{seed}", "{seconds}"]}
  - &cdlib
    name: SLPA
    command: ["{python}", "{peers}/detect.py", cdlib, "{graph}", "{output}", "{seed}", "{seconds}",
              "--algorithm={algorithm}"]
    algorithm: slpa
  - {<<: *cdlib, name: LPANNI, algorithm: lpanni}
figures: {x: mu}
