# Most of the compiler's time goes to headers and their templates, so the files of a folder are compiled as one.
# Two of them must therefore not use one name for different things.
function(mdmc_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MDMC_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(name "${folder}" NAME)
    # Highway's kernels include themselves, once for each CPU target.
    if(NOT name STREQUAL "kernels")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
    endif()
  endforeach()
endfunction()
