amge_add_test(mesh SOURCES ConvergenceTest.cpp DeckTest.cpp PatchTest.cpp LIBRARIES amge_mesh amge_io)
set_target_properties(test_mesh PROPERTIES UNITY_BUILD ON)
target_compile_options(test_mesh PRIVATE -O1) # it has a solver of its own
target_compile_definitions(test_mesh PRIVATE AMGE_TEST_DATA="${PROJECT_SOURCE_DIR}/test/data")
