# Sets `mdmc_highway` to the target of the system's Highway, or a pinned copy where that is missing or too old, as on Ubuntu 22.04.
option(MDMC_FETCH_HIGHWAY "Use the pinned Highway even if the system has one" OFF)
if(NOT MDMC_FETCH_HIGHWAY)
  find_package(hwy QUIET)
endif()
if(hwy_FOUND AND hwy_VERSION VERSION_GREATER_EQUAL 1.0.3)
  set(mdmc_highway hwy::hwy)
  return()
endif()

message(STATUS "Fetching Highway 1.2.0; without a network, unpack it and pass -DFETCHCONTENT_SOURCE_DIR_HIGHWAY=FOLDER")
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()
include(FetchContent)
# The kernels need only its headers and the choice of a CPU target, so its own CMake project is left out.
FetchContent_Declare(highway
  URL https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz
      http://deb.debian.org/debian/pool/main/h/highway/highway_1.2.0.orig.tar.gz
  URL_HASH SHA256=7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343
  SOURCE_SUBDIR none)
FetchContent_MakeAvailable(highway)
add_library(mdmc_highway STATIC
  ${highway_SOURCE_DIR}/hwy/abort.cc ${highway_SOURCE_DIR}/hwy/per_target.cc ${highway_SOURCE_DIR}/hwy/targets.cc)
target_include_directories(mdmc_highway SYSTEM PUBLIC ${highway_SOURCE_DIR})
target_compile_definitions(mdmc_highway PUBLIC HWY_STATIC_DEFINE)
target_compile_options(mdmc_highway PRIVATE -w)
set(mdmc_highway mdmc_highway)
