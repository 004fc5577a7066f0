mdmc_require(CLI11 2.1)
mdmc_require(nlohmann_json 3.10)
mdmc_require(yaml-cpp 0.7)
mdmc_require(fmt 8)
mdmc_require(TBB 2021)
mdmc_require(ZLIB 1.2.11)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp api/folder/*.cpp)
# It replaces `new`, which a program may do and a Python module may not.
list(FILTER sources EXCLUDE REGEX "heap_meter.cpp$")
add_library(mdmc_harness STATIC ${sources})
# yaml-cpp 0.8 renamed its target.
target_link_libraries(mdmc_harness PUBLIC mdmc_generators nlohmann_json::nlohmann_json
  PRIVATE ZLIB::ZLIB $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/mdmc)
set_source_files_properties(system/locations.cpp PROPERTIES COMPILE_DEFINITIONS MDMC_DATA_FROM_BIN="${data_from_bin}")

add_executable(harness main.cpp command_line.cpp system/heap_meter.cpp)
target_link_libraries(harness PRIVATE mdmc_harness CLI11::CLI11)
set_target_properties(harness PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Little here is hot, and the JSON and command-line templates compile much faster so.
foreach(target mdmc_harness harness)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

# Only the program can link the second unit, which needs the heap meter.
mdmc_compile_in_units(mdmc_harness "api|config|system|plan|store|tables" "run|commands")
# These pass over every link. A file with options of its own is compiled alone.
set_source_files_properties(api/folder/long_tables.cpp api/folder/profiles.cpp api/folder/report_data.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

# The built program finds its configs, scripts and conda environment through these links.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/data)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/configs ${PROJECT_BINARY_DIR}/data/configs SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/mdmc ${PROJECT_BINARY_DIR}/data/scripts SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/.conda ${PROJECT_BINARY_DIR}/data/conda SYMBOLIC)
