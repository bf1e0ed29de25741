# A project of its own, on an installed MueLuAMGe. scripts/dealii builds and runs it.
cmake_minimum_required(VERSION 3.21)
project(Inclusions C CXX)
set(CMAKE_CXX_EXTENSIONS OFF) # as Kokkos wants

find_package(deal.II 9.4 REQUIRED)
find_package(MueLuAMGe 0.2 REQUIRED)
if(NOT DEAL_II_WITH_TRILINOS OR NOT DEAL_II_WITH_P4EST OR NOT MueLuAMGe_HAVE_EPETRA)
  message(FATAL_ERROR "This needs deal.II with p4est, and MueLuAMGe with Epetra, on one Trilinos.")
endif()

add_executable(inclusions inclusions.cpp)
deal_ii_setup_target(inclusions RELEASE)
target_compile_options(inclusions PRIVATE -g0)
target_link_libraries(inclusions MueLuAMGe::MueLuAMGe) # no keyword, since deal.II has used none
