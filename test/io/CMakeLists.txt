amge_add_test(io
  SOURCES ElementFileTest.cpp GmshTest.cpp MatrixMarketTest.cpp RutherfordBoeingTest.cpp TextTest.cpp
  LIBRARIES amge_io)
set_target_properties(test_io PROPERTIES UNITY_BUILD ON)

set(samples ${CMAKE_CURRENT_BINARY_DIR}/samples)
target_compile_definitions(test_io PRIVATE
  AMGE_TEST_DATA="${PROJECT_SOURCE_DIR}/test/data" AMGE_NUMPY_SAMPLES="${samples}")
add_test(NAME io.samples
  COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/write_samples.py ${samples})
set_tests_properties(io.samples PROPERTIES FIXTURES_SETUP numpy_samples)
set_tests_properties(io.np1 PROPERTIES FIXTURES_REQUIRED numpy_samples)

amge_add_test(export SOURCES ExportTest.cpp LIBRARIES amge_export amge_io RANKS 1 2)
target_compile_definitions(test_export PRIVATE AMGE_TEST_DATA="${PROJECT_SOURCE_DIR}/test/data")
