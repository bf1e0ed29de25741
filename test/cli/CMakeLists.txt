amge_add_test(cli SOURCES ResidualTest.cpp LIBRARIES amge_cli)

foreach(topic files solve)
  add_test(NAME program.${topic} COMMAND ${Python3_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
  set_tests_properties(program.${topic} PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
endforeach()
