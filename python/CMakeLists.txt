# The compiled half of the Python module. pip runs this, as ../pyproject.toml says.
cmake_minimum_required(VERSION 3.21)
include(../cmake/Compiler.cmake)
project(MueLuAMGePython C CXX)
set(CMAKE_CXX_EXTENSIONS OFF) # as Kokkos wants

if(MueLuAMGe_ROOT OR DEFINED ENV{MueLuAMGe_ROOT})
  find_package(MueLuAMGe 0.2 REQUIRED)
else()
  set(CMAKE_UNITY_BUILD ON) # so that Trilinos' headers are parsed a few times only
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
  set(MueLuAMGe_USE_EPETRA OFF CACHE BOOL "Python has no use for it")
  add_subdirectory(.. library EXCLUDE_FROM_ALL)
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
pybind11_add_module(_core NO_EXTRAS binding/Module.cpp binding/Runtime.cpp binding/System.cpp)
target_link_libraries(_core PRIVATE MueLuAMGe::MueLuAMGe)
target_compile_options(_core PRIVATE -Wall -Wextra $<$<BOOL:${MueLuAMGe_WERROR}>:-Werror>)
set_source_files_properties(binding/Module.cpp PROPERTIES COMPILE_OPTIONS -O1)
set_source_files_properties(binding/System.cpp PROPERTIES COMPILE_OPTIONS -O0) # it only forwards
# Hidden copies of Trilinos' templates would each have static data of their own.
set_target_properties(_core PROPERTIES CXX_VISIBILITY_PRESET default UNITY_BUILD OFF
  INSTALL_RPATH_USE_LINK_PATH ON)
set_property(SOURCE binding/Module.cpp APPEND PROPERTY COMPILE_OPTIONS -fvisibility=hidden)
install(TARGETS _core DESTINATION mueluamge)
