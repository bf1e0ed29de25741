# Configures on its own against an installed Kokkos, or as part of MueLuAMGe against Trilinos' one.
cmake_minimum_required(VERSION 3.21)
if(NOT TARGET MueLuAMGe::Trilinos)
  project(MueLuAMGeKernels LANGUAGES CXX)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  include(../../cmake/Targets.cmake)
  find_package(Kokkos REQUIRED)
  set(kokkos Kokkos::kokkos)
else()
  set(kokkos MueLuAMGe::Trilinos)
endif()

option(MueLuAMGe_NATIVE "Use this machine's vector instructions; the build then runs only on its like" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.cpp dense/*.cpp elements/*.cpp local/*.cpp smoothing/*.cpp
  sparse/*.cpp)
amge_add_library(amge_kernels ${sources})
target_link_libraries(amge_kernels PUBLIC ${kokkos})

# Pack.hpp picks its width from these flags, so whatever includes it must be built with them.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native AMGE_HAS_MARCH_NATIVE)
function(amge_use_vector_instructions target)
  target_compile_options(${target} PRIVATE -ffp-contract=fast -fno-math-errno)
  if(MueLuAMGe_NATIVE AND AMGE_HAS_MARCH_NATIVE)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
endfunction()
amge_use_vector_instructions(amge_kernels)

if(CMAKE_PROJECT_NAME STREQUAL MueLuAMGeKernels)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  enable_testing()
  add_subdirectory(../../test/kernels test)
  add_subdirectory(../../test/benchmark/kernels benchmark)
endif()
