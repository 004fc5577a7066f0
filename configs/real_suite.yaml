# auto and its peers on real/GROUP/NAME.edges beside this file, each with its truth in NAME.cover. For another
# folder, pass --set 'file=/my/folder/*/*.edges'. `scripts/setup peers` installs the peers.
name: real_suite
timeout: 300
networks:
  - {file: real/*/*.edges, truth: {file: "{stem}.cover", layout: communities, partial: true}}
methods:
  - {solver: auto}
  - &peer
    name: Infomap
    command: ["{python}", "{peers}/detect.py", "{detector}", "{graph}", "{output}", "{seed}", "{seconds}"]
    detector: mapequation
  - {<<: *peer, name: Leiden, detector: leidenalg}
  - {<<: *peer, name: PLM, detector: plm}
  - {<<: *peer, name: LFM, detector: lfm}
  - &cdlib
    name: SLPA
    command: ["{python}", "{peers}/detect.py", cdlib, "{graph}", "{output}", "{seed}", "{seconds}",
              "--algorithm={algorithm}"]
    algorithm: slpa  # or any other
  - {<<: *cdlib, name: LPANNI, algorithm: lpanni, timeout: 60}  # it takes minutes on a dense network
figures: {metrics: onmi_max, group: folder}
