amge_add_test(solver
  SOURCES DropInTest.cpp FactoryListTest.cpp Model.cpp RefusalTest.cpp SpectralTest.cpp UserCasesTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2 4)
target_compile_definitions(test_solver PRIVATE AMGE_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
set_target_properties(test_solver PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(option_reference options/reference.cpp)
amge_set_warnings(option_reference)
amge_optimize_lightly(option_reference)
target_link_libraries(option_reference PRIVATE amge_cycle)
add_test(NAME option_reference COMMAND option_reference ${PROJECT_SOURCE_DIR}/docs/options.md)

add_library(other_types OBJECT OtherTypes.cpp)
amge_set_warnings(other_types)
target_compile_options(other_types PRIVATE -O0)
target_link_libraries(other_types PRIVATE MueLuAMGe)
