# Finds Trilinos and wraps it as MueLuAMGe::Trilinos, since 13.2 exports no target for the whole.
if(NOT TARGET MueLuAMGe::Trilinos)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  find_package(Trilinos REQUIRED COMPONENTS MueLu Belos Ifpack2 Amesos2 Zoltan2 Stratimikos Intrepid2)
  add_library(MueLuAMGe::Trilinos INTERFACE IMPORTED GLOBAL)
  target_include_directories(MueLuAMGe::Trilinos SYSTEM INTERFACE
    ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(MueLuAMGe::Trilinos INTERFACE ${Trilinos_LIBRARIES} MPI::MPI_CXX)
endif()
