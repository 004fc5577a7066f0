# Labelled real networks; datasets/CREDITS.md names their authors.
name: real_networks
seed: 1
trials: 10
networks:
  - {file: datasets/football.gml, truth: {attribute: value}}
  - {file: datasets/polbooks.gml, truth: {attribute: value}}
  - {file: datasets/polblogs.gml, truth: {attribute: value}, largest_component: true}
methods:
  - {solver: auto}
  - {name: auto given K, solver: auto, communities: truth}
  - {name: CGS, solver: cgs, communities: truth}
