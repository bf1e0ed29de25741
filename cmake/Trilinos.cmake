# Finds Trilinos and wraps it as MueLuAMGe::Trilinos, since 13.2 exports no target for the whole.

# Of the flags that Trilinos was built with, those that its headers may need, such as -fopenmp.
# Optimization, warnings and hardening stay the choice of whoever builds.
function(amge_flags_of_trilinos result)
  separate_arguments(flags UNIX_COMMAND "${Trilinos_CXX_COMPILER_FLAGS}")
  set(choices "O.*|g[0-9]?|ggdb.*|gdwarf.*|w|W[^l].*|Wl[^,].*|pedantic.*|-?std=.*|DNDEBUG"
    "[DU]_FORTIFY_SOURCE.*|f.*-prefix-map=.*|fstack-.*|fcf-protection.*|flto.*|ffat-lto-objects")
  list(JOIN choices "|" choices)
  set(kept "")
  set(previous "")
  foreach(flag IN LISTS flags)
    if(previous MATCHES "^-X[a-z]+$" OR NOT flag MATCHES "^-(${choices})$")
      string(APPEND kept " \"${flag}\"")
    endif()
    set(previous ${flag})
  endforeach()
  set(${result} "${kept}" PARENT_SCOPE)
endfunction()

if(NOT TARGET MueLuAMGe::Trilinos)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(Trilinos REQUIRED COMPONENTS MueLu Belos Ifpack2 Amesos2 Zoltan2 Stratimikos Intrepid2)
  add_library(MueLuAMGe::Trilinos INTERFACE IMPORTED GLOBAL)
  target_include_directories(MueLuAMGe::Trilinos SYSTEM INTERFACE
    ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(MueLuAMGe::Trilinos INTERFACE
    ${Trilinos_LIBRARIES} MPI::MPI_CXX ${Trilinos_EXTRA_LD_FLAGS})
  amge_flags_of_trilinos(amge_flags)
  if(amge_flags)
    # An application's C and Fortran files must not get them.
    target_compile_options(MueLuAMGe::Trilinos INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:SHELL:${amge_flags}>")
    target_link_options(MueLuAMGe::Trilinos INTERFACE "$<$<LINK_LANGUAGE:CXX>:SHELL:${amge_flags}>")
  endif()
  if(Trilinos_CXX_COMPILER_FLAGS MATCHES "-std=(c|gnu)\\+\\+(2[03])")
    target_compile_features(MueLuAMGe::Trilinos INTERFACE cxx_std_${CMAKE_MATCH_2})
  endif()
  if(Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL" AND NOT CMAKE_CXX_COMPILER STREQUAL Trilinos_CXX_COMPILER)
    message(WARNING "Trilinos runs on a GPU and was built with ${Trilinos_CXX_COMPILER}. If "
      "${CMAKE_CXX_COMPILER} fails on its headers, set CMAKE_CXX_COMPILER to that in a new folder.")
  endif()
endif()
