find_package(nlohmann_json REQUIRED)

add_executable(amge_peers main.cpp StockMueLu.cpp)
amge_set_warnings(amge_peers)
amge_optimize_lightly(amge_peers) # the peers' numerics are in their own libraries
set_target_properties(amge_peers PROPERTIES UNITY_BUILD ON)
target_link_libraries(amge_peers PRIVATE amge_cli nlohmann_json::nlohmann_json)

function(amge_add_optional_peer name source header library folder)
  find_path(AMGE_${name}_INCLUDE ${header} PATH_SUFFIXES ${folder})
  find_library(AMGE_${name}_LIBRARY ${library})
  if(NOT AMGE_${name}_INCLUDE OR NOT AMGE_${name}_LIBRARY)
    message(STATUS "${name} was not found; the race will run without it")
    return()
  endif()
  target_sources(amge_peers PRIVATE ${source})
  target_compile_definitions(amge_peers PRIVATE AMGE_HAVE_${name})
  target_include_directories(amge_peers SYSTEM PRIVATE ${AMGE_${name}_INCLUDE})
  target_link_libraries(amge_peers PRIVATE ${AMGE_${name}_LIBRARY})
endfunction()

amge_add_optional_peer(HYPRE BoomerAmg.cpp HYPRE_parcsr_ls.h HYPRE hypre)

# Debian's PETSc loads Debian's hypre, MUMPS and Trilinos, whose symbols clash with other builds'.
if(Trilinos_DIR MATCHES "^(/usr)?/lib/")
  amge_add_optional_peer(PETSC Gamg.cpp petscksp.h petsc_real petsc)
else()
  message(STATUS "Trilinos is not the system's; the race will run without PETSc")
endif()

# A direct solver on the reference BLAS would be no fair peer.
find_library(AMGE_OPENBLAS_LIBRARY openblas)
if(AMGE_OPENBLAS_LIBRARY)
  amge_add_optional_peer(CHOLMOD Cholmod.cpp cholmod.h cholmod suitesparse)
  amge_add_optional_peer(MUMPS Mumps.cpp dmumps_c.h dmumps mumps)
  target_link_options(amge_peers PRIVATE
    LINKER:--push-state,--no-as-needed,${AMGE_OPENBLAS_LIBRARY},--pop-state)
else()
  message(STATUS "OpenBLAS was not found; the race will run without CHOLMOD and MUMPS")
endif()
