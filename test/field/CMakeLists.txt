add_test(NAME field.models
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_models.py)
set_tests_properties(field.models PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)

add_test(NAME field.race_tables
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_race_tables.py)
set_tests_properties(field.race_tables PROPERTIES
  ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/test/benchmark)

foreach(topic saddles singular solver units)
  add_test(NAME field.${topic} COMMAND ${Python3_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
  set_tests_properties(field.${topic} PROPERTIES TIMEOUT 600
    ENVIRONMENT "${AMGE_TEST_ENVIRONMENT};PYTHONPATH=${PROJECT_SOURCE_DIR}/test/cli")
endforeach()
