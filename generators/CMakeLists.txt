add_library(mdmc_generators STATIC
  benchmark.cpp blocks.cpp lfr.cpp nested.cpp planted.cpp power_law.cpp wiring.cpp)
target_link_libraries(mdmc_generators PUBLIC mdmc_internal)
# Fused multiply-adds round differently, and a seed must give the same graph on every platform.
target_compile_options(mdmc_generators PRIVATE -ffp-contract=off)
