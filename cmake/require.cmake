list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})

# As find_package(... REQUIRED), but a missing library is named with the command that installs it.
macro(mdmc_require package version)
  find_package(${package} ${version} ${ARGN} QUIET)
  # Some libraries refuse a request for an earlier major version, although their later ones serve.
  if(NOT ${package}_FOUND)
    find_package(${package} ${ARGN} QUIET)
  endif()
  if(NOT ${package}_FOUND OR ${package}_VERSION VERSION_LESS ${version} AND ${package}_VERSION)
    message(FATAL_ERROR
      "mdmc needs ${package} ${version} or later, which was not found. On Debian 12, Ubuntu 22.04 and later, this"
      " installs all that it needs:\n"
      " sudo apt-get install g++ python3-dev libtbb-dev libeigen3-dev libhwy-dev libyaml-cpp-dev"
      " nlohmann-json3-dev libpugixml-dev zlib1g-dev libarchive-dev libcli11-dev libfmt-dev libutf8proc-dev"
      " libhowardhinnant-date-dev libfast-float-dev\n"
      "Without root, or on another system, conda, mamba or micromamba does, from the repository's environment.yml:\n"
      " conda env create --file environment.yml && conda activate mdmc\n")
  endif()
endmacro()
