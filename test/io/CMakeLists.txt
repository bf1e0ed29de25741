amge_add_test(io
  SOURCES AbaqusTest.cpp ElementFileTest.cpp ExodusTest.cpp GmshTest.cpp MatrixMarketTest.cpp
    RutherfordBoeingTest.cpp SpreadsheetTest.cpp TextTest.cpp
  LIBRARIES amge_io)
set_target_properties(test_io PROPERTIES UNITY_BUILD ON)

set(samples ${CMAKE_CURRENT_BINARY_DIR}/samples)
target_compile_definitions(test_io PRIVATE
  AMGE_TEST_DATA="${PROJECT_SOURCE_DIR}/test/data" AMGE_NUMPY_SAMPLES="${samples}")
foreach(kind samples exodus)
  add_test(NAME io.${kind}
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/write_${kind}.py ${samples})
  set_tests_properties(io.${kind} PROPERTIES FIXTURES_SETUP numpy_samples)
endforeach()
set_tests_properties(io.np1 PROPERTIES FIXTURES_REQUIRED numpy_samples)

amge_add_test(export SOURCES ExportTest.cpp LIBRARIES amge_export amge_io RANKS 1 2)
target_compile_definitions(test_export PRIVATE AMGE_TEST_DATA="${PROJECT_SOURCE_DIR}/test/data")

add_test(NAME program.formats COMMAND ${Python3_EXECUTABLE} -B
  ${CMAKE_CURRENT_SOURCE_DIR}/test_program.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
set_tests_properties(program.formats PROPERTIES TIMEOUT 600
  ENVIRONMENT "${AMGE_TEST_ENVIRONMENT};PYTHONPATH=${PROJECT_SOURCE_DIR}/test/cli")
