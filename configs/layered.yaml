# Three layers, without and with six more of noise. The peers need `scripts/setup peers`.
networks:
  - layered: {nodes: 1000, avg_degree: 5, mu: [0.2, 0.4], tight_share: [0.5, 1], noise_layers: [0, 6]}
    instances: 2
methods:
  - {solver: auto}
  - name: Infomap
    command: ["{python}", "{peers}/detect.py", mapequation, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: leidenalg
    command: ["{python}", "{peers}/detect.py", leidenalg, "{graph}", "{output}", "{seed}", "{seconds}", --relations, "{relations}"]
  - name: Leiden merged
    command: ["{python}", "{peers}/detect.py", leiden, "{graph}", "{output}", "{seed}", "{seconds}"]
