# Each example runs as a test, on two ranks.
function(amge_add_example name)
  add_executable(example_${name} ${name}.cpp)
  amge_set_warnings(example_${name})
  target_compile_options(example_${name} PRIVATE -O0) # the work is in the libraries
  target_link_libraries(example_${name} PRIVATE MueLuAMGe::MueLuAMGe)
  add_test(NAME example.${name}
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:example_${name}> ${ARGN})
  set_tests_properties(example.${name} PROPERTIES
    ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" PROCESSORS 2 TIMEOUT 120)
endfunction()

amge_add_example(belos)
amge_add_example(time_loop)
amge_add_example(factories)
amge_add_example(interpreter)
amge_add_example(stratimikos ${PROJECT_SOURCE_DIR}/examples/xml/stratimikos.xml)
