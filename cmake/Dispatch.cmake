# Chooses the kernels' vector instructions at run time. They become a shared library with a copy for
# each level of x86-64, and glibc's loader takes the best that the processor has from glibc-hwcaps/.
include_guard(GLOBAL)
include(CheckCXXSourceCompiles)

set(can_dispatch OFF)
# With a static Kokkos, each copy would have a Kokkos of its own.
if(Trilinos_BUILD_SHARED_LIBS AND NOT MueLuAMGe_NATIVE AND NOT Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL"
    AND NOT "${CMAKE_CXX_FLAGS} ${Trilinos_CXX_COMPILER_FLAGS}" MATCHES "-march=")
  set(CMAKE_REQUIRED_FLAGS -march=x86-64-v4)
  check_cxx_source_compiles("#include <features.h>\nint main() { static_assert(__GLIBC_PREREQ(2, 33), \"\"); }"
    AMGE_HAS_GLIBC_HWCAPS)
  unset(CMAKE_REQUIRED_FLAGS)
  set(can_dispatch ${AMGE_HAS_GLIBC_HWCAPS})
endif()
# A project that fetches this one would have to install the library, so it must ask for it.
set(by_default OFF)
if(CMAKE_PROJECT_NAME STREQUAL MueLuAMGe)
  set(by_default ON)
endif()
include(CMakeDependentOption)
cmake_dependent_option(MueLuAMGe_DISPATCH "Choose among SSE2, AVX2 and AVX-512 kernels at run time"
  ${by_default} can_dispatch OFF)
if(NOT CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  set(MueLuAMGe_DISPATCH ${MueLuAMGe_DISPATCH} PARENT_SCOPE)
endif()

# Sets AMGE_DISPATCHED_TARGETS to the copies. The target's headers must mean the same for them all.
function(amge_add_dispatched_library target)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  amge_add_library(${target} SHARED ${ARG_SOURCES})
  set(copies "")
  foreach(level x86-64-v3 x86-64-v4)
    amge_add_library(${target}_${level} SHARED ${ARG_SOURCES})
    target_compile_options(${target}_${level} PRIVATE -march=${level})
    set_target_properties(${target}_${level} PROPERTIES LIBRARY_OUTPUT_DIRECTORY glibc-hwcaps/${level})
    install(TARGETS ${target}_${level} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/${level})
    list(APPEND copies ${target}_${level})
  endforeach()
  foreach(each ${target} ${copies})
    target_link_libraries(${each} PUBLIC ${ARG_LIBRARIES})
    target_compile_options(${each} PRIVATE -fno-semantic-interposition)
    # Otherwise a caller's plain instance of a template could replace the library's vectorized one.
    target_link_options(${each} PRIVATE LINKER:-Bsymbolic-functions)
    set_target_properties(${each} PROPERTIES OUTPUT_NAME ${target}-${PROJECT_VERSION}
      INSTALL_RPATH_USE_LINK_PATH ON)
  endforeach()
  add_dependencies(${target} ${copies})
  set(AMGE_DISPATCHED_TARGETS ${copies} PARENT_SCOPE)
endfunction()
