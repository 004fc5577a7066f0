# ABCD+o², with outliers and overlaps, and with the peers tuned on graphs of their own. `scripts/setup peers`
# installs them.
name: abcd
timeout: 300
networks:
  - abcd: {nodes: 2000, outliers: 40, eta: [1, 1.5, 2], xi: [0.2, 0.4, 0.6]}
    instances: 2
tuning:
  - abcd: {nodes: 2000, outliers: 40, eta: [1, 1.5, 2], xi: [0.2, 0.4, 0.6]}
methods:
  - {solver: auto}
  - name: Leiden
    command: ["{python}", "{peers}/detect.py", leiden, "{graph}", "{output}", "{seed}", "{seconds}", "--resolution={resolution}"]
    tune: {resolution: [0.5, 1, 2, 4, 8]}
  - name: Infomap
    command: ["{python}", "{peers}/detect.py", mapequation, "{graph}", "{output}", "{seed}", "{seconds}", "--depth={depth}"]
    tune: {depth: [0, 1]}
  - name: LFM
    command: ["{python}", "{peers}/detect.py", lfm, "{graph}", "{output}", "{seed}", "{seconds}", "--resolution={resolution}"]
    tune: {resolution: [0.8, 1, 1.3]}
  - name: SLPA
    command: ["{python}", "{peers}/detect.py", cdlib, "{graph}", "{output}", "{seed}", "{seconds}", --algorithm=slpa, "--set=r={r}"]
    tune: {r: [0.1, 0.3]}
  - name: LPANNI
    command: ["{python}", "{peers}/detect.py", cdlib, "{graph}", "{output}", "{seed}", "{seconds}", --algorithm=lpanni]
figures: {metrics: onmi_max, x: xi}
