# Included by Trilinos' project(). Joins its sources and leaves its solvers unoptimized,
# which cuts the build from hours to minutes. Stock MueLu is then too slow to serve as a peer.
function(amge_shorten_build)
  # Each source instantiates its class through a header that has an include guard.
  set(unguard "")
  foreach(guard MUELU_ETI_3ARGUMENT MUELU_ETI_4ARGUMENT MUELU_ETI_5ARGUMENT XPETRA_ETI_3ARGUMENT
      XPETRA_ETI_4ARGUMENT XPETRA_ETI_4ARG_MV)
    string(APPEND unguard "#undef ${guard}_HPP\n")
  endforeach()
  set(solvers muelu ifpack2 amesos2 belostpetra)
  set_target_properties(${solvers} tpetra tpetraext xpetra xpetra-sup PROPERTIES
    UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20 UNITY_BUILD_CODE_BEFORE_INCLUDE "${unguard}")
  foreach(target ${solvers} muelu-adapters muelu-interface ifpack2-adapters)
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE -O0)
    endif()
  endforeach()
endfunction()

cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL amge_shorten_build)
