# How every target of this project is compiled.
include_guard(GLOBAL)

option(MueLuAMGe_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

function(amge_set_warnings target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${MueLuAMGe_WERROR}>:-Werror>)
endfunction()

# A library, static unless SHARED comes before its sources. Internal headers are included by package,
# as in "kernels/Pack.hpp".
function(amge_add_library target)
  if(NOT ARGV1 STREQUAL SHARED)
    set(ARGN STATIC ${ARGN})
  endif()
  add_library(${target} ${ARGN})
  amge_set_warnings(${target})
  cmake_path(GET CMAKE_CURRENT_FUNCTION_LIST_DIR PARENT_PATH root)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}/packages>)
endfunction()

# For code that only wires Trilinos together: -O1 builds it much faster and costs no run time.
function(amge_optimize_lightly target)
  target_compile_options(${target} PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
endfunction()
