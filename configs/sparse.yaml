# em and cgs on dense and on sparse tables, on the first graphs of each setting of lfr_sweep.yaml. Sparse tables always
# start from the partition of auto, so the dense ones run from that start too.
name: sparse
networks:
  - lfr: {overlap_fraction: [0, 0.1, 0.2, 0.3], mu: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]}
    instances: 2
methods:
  - {solver: [em, cgs], communities: truth, tables: dense, auto_start: [false, true]}
  - {solver: [em, cgs], communities: truth, tables: sparse, auto_start: true}
figures: {x: mu, panels: overlap_fraction}
