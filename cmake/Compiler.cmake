# Takes the compilers that a Trilinos at a given place was built with, such as nvcc_wrapper, unless
# the user has chosen others. The system's Trilinos needs only the system's compilers. This must run
# before a language is enabled, where find_package cannot load Trilinos yet.
function(amge_take_compilers_of_trilinos)
  cmake_path(CONVERT "$ENV{CMAKE_PREFIX_PATH}" TO_CMAKE_PATH_LIST prefixes)
  set(configs "")
  foreach(place ${Trilinos_DIR} ${Trilinos_ROOT} $ENV{Trilinos_ROOT} ${CMAKE_PREFIX_PATH}
      $ENV{Trilinos_DIR} ${prefixes})
    foreach(folder . lib*/cmake/Trilinos lib/*/cmake/Trilinos)
      file(GLOB found ${place}/${folder}/TrilinosConfig.cmake)
      list(APPEND configs ${found})
    endforeach()
  endforeach()
  if(NOT configs OR CMAKE_CXX_COMPILER OR DEFINED ENV{CXX} OR CMAKE_TOOLCHAIN_FILE)
    return()
  endif()
  list(GET configs 0 config)
  foreach(language C CXX)
    file(STRINGS ${config} line REGEX "^ *(set|SET)\\(Trilinos_${language}_COMPILER ")
    if(line MATCHES "\"(.+)\"" AND NOT CMAKE_${language}_COMPILER)
      if(EXISTS ${CMAKE_MATCH_1})
        set(CMAKE_${language}_COMPILER ${CMAKE_MATCH_1} CACHE FILEPATH "That of Trilinos")
      endif()
    endif()
  endforeach()
endfunction()

amge_take_compilers_of_trilinos()
