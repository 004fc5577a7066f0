file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(mdmc_generators STATIC ${sources})
mdmc_compile_in_units(mdmc_generators ".")
target_link_libraries(mdmc_generators PUBLIC mdmc_internal)
# Fused multiply-adds round differently, and a seed must give the same graph on every platform.
target_compile_options(mdmc_generators PRIVATE -ffp-contract=off)
