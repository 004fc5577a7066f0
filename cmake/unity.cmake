# Most of the compiler's time goes to headers and their templates, so many files are compiled as one. Each further
# argument is a regular expression that makes one unit, and a file goes to the first that its path matches.
# Two files of a unit must not use one name for different things.
function(mdmc_compile_in_units target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MDMC_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    foreach(unit ${ARGN})
      if(path MATCHES "^(${unit})")
        string(REGEX MATCH "^[^|]+" name "${unit}")
        string(MAKE_C_IDENTIFIER "${name}" name)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${target}_${name})
        break()
      endif()
    endforeach()
  endforeach()
endfunction()
