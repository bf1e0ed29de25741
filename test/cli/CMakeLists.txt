amge_add_test(cli SOURCES SolveTest.cpp LIBRARIES amge_cli RANKS 1 2)
find_package(nlohmann_json REQUIRED)
amge_add_test(quality_report SOURCES QualityReportTest.cpp
  LIBRARIES amge_cli nlohmann_json::nlohmann_json RANKS 1 3)

foreach(topic constraints direct failures files indefinite scaled_rows solve upscale)
  add_test(NAME program.${topic} COMMAND ${Python3_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
  set_tests_properties(program.${topic} PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
endforeach()
