# The paper's football experiment. The "capped" runs fit α to expected counts and cap α/D at 0.2; that cap was
# chosen because it gives the paper's K_fin, so they show what the paper may have done and are no test of it.
name: football
seed: 1
trials: 100
networks:
  - file: datasets/football.gml
    truth:
      attribute: value
      names: {0: Atlantic Coast, 1: Big East, 2: Big Ten, 3: Big Twelve, 4: Conference USA, 5: Independents,
              6: Mid-American, 7: Mountain West, 8: Pacific Ten, 9: Southeastern, 10: Sun Belt,
              11: Western Athletic}
methods:
  - &em {name: EM, solver: em, communities: 12, iterations: 1000}
  - &vb {name: VB, solver: vb, communities: 12, iterations: 100}
  - &gs {name: GS, solver: gs, communities: 12, samples: 1000, burn_in: 200}
  - &cgs {name: CGS, solver: cgs, communities: 12, samples: 1000, burn_in: 200, trace: true, snapshots: [1, 3, 50]}
  - {name: BKN, solver: bkn, communities: 12, iterations: 1000}
  - {<<: *em, name: EM capped, alpha_update: expected, alpha_max: 0.2}
  - {<<: *vb, name: VB capped, alpha_update: expected, alpha_max: 0.2}
  - {<<: *gs, name: GS capped, alpha_update: expected, alpha_max: 0.2}
  - {<<: *cgs, name: CGS capped, alpha_update: expected, alpha_max: 0.2}
figures:
  metrics: [nmi, onmi_max]
  markers: {Independents: triangle, Sun Belt: square}
  published:  # Suzuki's football table
    EM: {mean: 0.869, std: 0.018, k_fin: {9: 37, 10: 53, 11: 10}}
    VB: {mean: 0.871, std: 0.016, k_fin: {9: 37, 10: 63}}
    GS: {mean: 0.875, std: 0.004, k_fin: {10: 92, 11: 8}}
    CGS: {mean: 0.875, std: 0.003, k_fin: {10: 96, 11: 4}}
    BKN: {mean: 0.897, std: 0.021, k_fin: {11: 20, 12: 80}}
