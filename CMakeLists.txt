cmake_minimum_required(VERSION 3.21)
include(cmake/Compiler.cmake)
project(MueLuAMGe VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Spectral element-based algebraic multigrid for Trilinos MueLu")

option(MueLuAMGe_BUILD_PROGRAM "Build the amge program" ${PROJECT_IS_TOP_LEVEL})
option(MueLuAMGe_BUILD_TESTS "Build the tests and examples" OFF)
option(MueLuAMGe_BUILD_BENCHMARKS "Build the benchmarks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/Trilinos.cmake)

option(MueLuAMGe_USE_EPETRA "Build the adapter for Epetra if Trilinos has that" ON)
set(MueLuAMGe_HAVE_EPETRA OFF)
if(MueLuAMGe_USE_EPETRA AND Trilinos_LIBRARIES MATCHES "[Ee]petra(;|$)")
  set(MueLuAMGe_HAVE_EPETRA ON)
endif()

add_subdirectory(packages/kernels)
add_subdirectory(packages/elements)
add_subdirectory(src)
# The library alone needs nothing but Trilinos.
if(MueLuAMGe_BUILD_PROGRAM OR MueLuAMGe_BUILD_TESTS OR MueLuAMGe_BUILD_BENCHMARKS)
  add_subdirectory(packages/problem)
  add_subdirectory(packages/io)
  add_subdirectory(packages/gallery)
  add_subdirectory(packages/gallery/mesh)
  add_subdirectory(packages/cli)
endif()
include(cmake/Install.cmake)

if(MueLuAMGe_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
if(MueLuAMGe_BUILD_BENCHMARKS)
  add_subdirectory(test/benchmark)
endif()
