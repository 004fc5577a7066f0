# As find_package(... REQUIRED), but a missing library is named with the command that installs it.
macro(mdmc_require package)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR
      "mdmc needs ${package} ${ARGV1}, which was not found. On Debian or Ubuntu, this installs all that it needs:\n"
      " sudo apt-get install g++ python3-dev libtbb-dev libeigen3-dev libhwy-dev libyaml-cpp-dev"
      " nlohmann-json3-dev libpugixml-dev zlib1g-dev libarchive-dev libcli11-dev libfmt-dev\n")
  endif()
endmacro()
