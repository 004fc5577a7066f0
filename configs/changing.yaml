# Ten steps, in which a node has 3.5 links inside its community and 2 outside. The peers need `scripts/setup peers`.
networks:
  - changing: {nodes: 480, communities: 8, avg_degree: 5.5, mu: 0.3636, moving: [0, 0.03, 0.1, 0.2]}
    instances: 5
methods:
  - {solver: auto}
  - name: Infomap
    command: ["{python}", "{peers}/detect.py", mapequation, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: leidenalg
    command: ["{python}", "{peers}/detect.py", leidenalg, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: Leiden merged
    command: ["{python}", "{peers}/detect.py", leiden, "{graph}", "{output}", "{seed}", "{seconds}"]
