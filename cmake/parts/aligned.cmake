target_sources(amge_elements PRIVATE
  packages/elements/aggregation/AlignedAggregates.cpp
  packages/elements/aggregation/JudgedPatches.cpp
  packages/elements/aggregation/LocalQuality.cpp
  packages/elements/aggregation/Matching.cpp
  packages/elements/aggregation/Pairwise.cpp
  packages/elements/aggregation/PatchSplit.cpp
  packages/elements/aggregation/PotentialAggregates.cpp
  packages/elements/aggregation/Suitability.cpp)
target_sources(amge_cycle PRIVATE src/aligned/AlignedOptions.cpp src/cycle/KrylovSteps.cpp)
target_sources(MueLuAMGe PRIVATE
  src/LevelCycle.cpp
  src/aligned/AlignedFactories.cpp
  src/quality/FirstCoarsening.cpp
  src/quality/GlobalQuality.cpp
  src/quality/Quality.cpp)
if(TARGET amge_cli)
  target_sources(amge_cli PRIVATE packages/cli/QualityReport.cpp)
endif()

if(MueLuAMGe_BUILD_TESTS)
  find_package(nlohmann_json REQUIRED)
  target_sources(test_solver PRIVATE test/src/AlignedTest.cpp test/src/KCycleTest.cpp test/src/QualityTest.cpp)
  amge_add_test(aggregation SOURCES test/elements/aggregation/AggregationTest.cpp LIBRARIES amge_elements)
  amge_add_test(quality_report SOURCES test/cli/QualityReportTest.cpp
    LIBRARIES amge_cli nlohmann_json::nlohmann_json RANKS 1 3)
  target_compile_definitions(test_quality_report PRIVATE AMGE_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

  add_executable(chen2015 examples/papers/chen2015.cpp)
  amge_set_warnings(chen2015)
  target_compile_options(chen2015 PRIVATE -O0) # the time goes to the libraries
  target_link_libraries(chen2015 PRIVATE amge_cli)
endif()
