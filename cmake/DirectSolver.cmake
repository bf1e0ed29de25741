# Looks for MUMPS and METIS, and sets MueLuAMGe_HAVE_MUMPS and MueLuAMGe_HAVE_METIS.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

option(MueLuAMGe_USE_MUMPS "Use MUMPS for direct solves if it is found, and else Amesos2" ON)

# Finds the package NAME, and checks that a statement compiles and links with it. Whatever Trilinos
# itself links comes first, since two builds of one library in a program would mix.
function(amge_find_optional name header library statement)
  set(folders ${Trilinos_TPL_LIBRARY_DIRS})
  foreach(path IN LISTS Trilinos_TPL_LIBRARIES)
    if(path MATCHES "^(.*)/lib${library}\\.")
      list(PREPEND folders ${CMAKE_MATCH_1})
    endif()
  endforeach()
  set(roots ${${name}_ROOT} $ENV{${name}_ROOT})
  find_path(${name}_INCLUDE_DIR ${header} HINTS ${Trilinos_TPL_INCLUDE_DIRS} ${roots}
    PATH_SUFFIXES include mumps MUMPS)
  find_library(${name}_LIBRARIES ${library} HINTS ${folders} ${roots} PATH_SUFFIXES lib lib64)
  set(MueLuAMGe_HAVE_${name} OFF PARENT_SCOPE)
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARIES)
    return()
  endif()
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES ${${name}_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES ${${name}_LIBRARIES} MPI::MPI_CXX)
  if(NOT AMGE_${name}_WORKS)
    unset(AMGE_${name}_WORKS CACHE) # so that mended paths are tried
  endif()
  check_cxx_source_compiles("#include <${header}>\nint main() { ${statement} }" AMGE_${name}_WORKS)
  cmake_pop_check_state()
  if(NOT AMGE_${name}_WORKS)
    message(WARNING "${name} was found but is unusable; see docs/how-to/install.md. If it is static, "
      "list all that it needs in ${name}_LIBRARIES.")
  endif()
  set(MueLuAMGe_HAVE_${name} ${AMGE_${name}_WORKS} PARENT_SCOPE)
endfunction()

if(MueLuAMGe_USE_MUMPS)
  amge_find_optional(MUMPS dmumps_c.h dmumps "DMUMPS_STRUC_C s{}; int n{}; s.blkptr = &n; dmumps_c(&s);")
endif()
amge_find_optional(METIS metis.h metis "METIS_SetDefaultOptions(nullptr);")
if(MueLuAMGe_HAVE_MUMPS)
  message(STATUS "Direct solves use MUMPS: ${MUMPS_LIBRARIES}; METIS: ${METIS_LIBRARIES}")
elseif(MueLuAMGe_USE_MUMPS)
  message(WARNING "Without MUMPS 5.3 or later, direct solves that pivot use Amesos2's KLU2, which is much slower. "
    "Set MUMPS_ROOT, or MueLuAMGe_USE_MUMPS=OFF.")
endif()
