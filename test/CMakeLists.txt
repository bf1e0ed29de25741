find_package(GTest REQUIRED)

include(../cmake/TestEnvironment.cmake)

amge_add_library(amge_test_main support/main.cpp)
target_include_directories(amge_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(amge_test_main PUBLIC MueLuAMGe::Trilinos GTest::gtest GTest::gmock)

# amge_add_test(NAME SOURCES ... LIBRARIES ... [RANKS 1 2 ...]): one program, run once per rank count.
function(amge_add_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES;RANKS" ${ARGN})
  add_executable(test_${name} ${ARG_SOURCES})
  amge_set_warnings(test_${name})
  target_compile_options(test_${name} PRIVATE -O0) # tests spend their time in the libraries
  target_compile_definitions(test_${name} PRIVATE AMGE_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  target_link_libraries(test_${name} PRIVATE ${ARG_LIBRARIES} amge_test_main)
  if(NOT ARG_RANKS)
    set(ARG_RANKS 1)
  endif()
  foreach(ranks IN LISTS ARG_RANKS)
    add_test(NAME ${name}.np${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${name}>)
    math(EXPR seconds "600 * ${ranks}")  # ranks of many threads may have to share few cores
    set_tests_properties(${name}.np${ranks} PROPERTIES
      ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" PROCESSORS ${ranks} TIMEOUT ${seconds})
  endforeach()
endfunction()

# Debian's Python packages belong to /usr/bin/python3, whichever python3 comes first in the path.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin REQUIRED)

add_test(NAME install COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR}
  -DWORK=${CMAKE_CURRENT_BINARY_DIR}/install -DGENERATOR=${CMAKE_GENERATOR}
  -DCOMPILER=${CMAKE_CXX_COMPILER} -DFLAGS=${CMAKE_CXX_FLAGS} -DMPIEXEC=${MPIEXEC_EXECUTABLE}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/install/Check.cmake)
set_tests_properties(install PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
add_test(NAME configure COMMAND ${CMAKE_COMMAND} -DTRILINOS=${Trilinos_DIR}
  -DWORK=${CMAKE_CURRENT_BINARY_DIR}/configure -DGENERATOR=${CMAKE_GENERATOR}
  -DCOMPILER=${CMAKE_CXX_COMPILER} -P ${CMAKE_CURRENT_SOURCE_DIR}/install/Configure.cmake)
add_test(NAME check_includes
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/install/test_check_includes.py)

add_subdirectory(kernels)
add_subdirectory(src)
add_subdirectory(io)
add_subdirectory(gallery/mesh)
add_subdirectory(parallel)
add_subdirectory(elements)
add_subdirectory(direct)
add_subdirectory(problem)
add_subdirectory(gallery)
add_subdirectory(cli)
add_subdirectory(field)
add_subdirectory(../examples/library examples)
add_subdirectory(../examples/papers papers)
