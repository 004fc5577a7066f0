mdmc_require(Python 3.10 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)
# A version given to find_package would rule out later major versions.
if(nanobind_VERSION VERSION_LESS 2.5)
  message(FATAL_ERROR "nanobind ${nanobind_VERSION} is too old: pip install 'nanobind>=2.5'")
endif()

# Our warnings are not for nanobind's own sources.
get_directory_property(our_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
# Without NOMINSIZE, the loops over a table's rows would be compiled for size.
nanobind_add_module(_core NB_SUPPRESS_WARNINGS NOMINSIZE
  binding/experiments.cpp binding/graphs.cpp binding/module.cpp binding/results.cpp binding/solving.cpp
  binding/tables.cpp)
target_compile_options(_core PRIVATE ${our_options})
target_link_libraries(_core PRIVATE mdmc_harness)
# Other packages bring their own copies of the libraries that are linked in here.
target_link_options(_core PRIVATE $<$<NOT:$<PLATFORM_ID:Darwin>>:LINKER:--exclude-libs,ALL>)

set(as_package COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS _core LIBRARY DESTINATION mdmc ${as_package})
install(TARGETS harness RUNTIME DESTINATION mdmc/bin ${as_package})
install(DIRECTORY mdmc DESTINATION . ${as_package} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ../configs DESTINATION mdmc ${as_package} PATTERN real EXCLUDE PATTERN unlabelled EXCLUDE)
