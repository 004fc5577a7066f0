# Two sides, with links only between them. The peers need `scripts/setup peers`.
networks:
  - two_mode: {nodes: 1000, mu: [0.2, 0.3, 0.4, 0.5, 0.6]}
    instances: 5
methods:
  - {solver: auto}
  - name: Infomap
    command: ["{python}", "{peers}/detect.py", mapequation, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: leidenalg
    command: ["{python}", "{peers}/detect.py", leidenalg, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: Leiden merged
    command: ["{python}", "{peers}/detect.py", leiden, "{graph}", "{output}", "{seed}", "{seconds}"]
