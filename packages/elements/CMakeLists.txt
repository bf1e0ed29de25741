amge_add_library(amge_elements
  BlockSystem.cpp
  CoarseElements.cpp
  Communicator.cpp
  ComplexityBudget.cpp
  ElementSet.cpp
  Elements.cpp
  Halo.cpp
  LevelImport.cpp
  LocalBases.cpp
  LocalElements.cpp
  MatrixChecks.cpp
  Mesh.cpp
  NodeAggregation.cpp
  NodeGrouping.cpp
  NodeSpace.cpp
  Numbering.cpp
  PatchElements.cpp
  PatchPlanner.cpp
  PatchTwins.cpp
  Prolongator.cpp
  Rebalancing.cpp
  RowExchange.cpp
  TpetraBridge.cpp
  aggregation/AlignedAggregates.cpp
  aggregation/JudgedPatches.cpp
  aggregation/LocalQuality.cpp
  aggregation/Matching.cpp
  aggregation/Pairwise.cpp
  aggregation/PatchSplit.cpp
  aggregation/PotentialAggregates.cpp
  aggregation/Suitability.cpp
  energy/CoarseUnknowns.cpp
  energy/Cover.cpp
  energy/FittedSpace.cpp
  energy/HarmonicSpace.cpp
  energy/LocalPlans.cpp
  energy/MomentSpace.cpp
  energy/SmoothVectors.cpp
  energy/WindowSpace.cpp
  fuzzy/FuzzyElements.cpp
  fuzzy/Neighbourhood.cpp
  fuzzy/WeightedBases.cpp
  indefinite/CoarseSpaces.cpp
  indefinite/Enhancement.cpp
  indefinite/FrontTree.cpp
  indefinite/GivenFunctions.cpp
  indefinite/IndefiniteSystem.cpp
  indefinite/Overlap.cpp
  indefinite/SparseLdl.cpp
  indefinite/StiffAggregation.cpp
  partition/Bricks.cpp
  partition/ElementGraph.cpp
  partition/ElementPartition.cpp
  partition/FaceWeights.cpp
  partition/Factors.cpp
  partition/GraphPartition.cpp
  partition/ModeCounts.cpp
  partition/Staggering.cpp
  partition/Zoltan2Parts.cpp)
# Zoltan2's headers are slow to optimise, and all its work is done in Scotch.
set_source_files_properties(partition/Zoltan2Parts.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_kernels)

# From a Problem to a Tpetra matrix. The solver itself does not need it.
amge_add_library(amge_assembly
  Assembly.cpp
  assembly/Checks.cpp
  assembly/OwnedRows.cpp
  assembly/Partition.cpp
  assembly/RowDirectory.cpp)
target_link_libraries(amge_assembly PUBLIC amge_elements)
set_target_properties(amge_assembly PROPERTIES EXCLUDE_FROM_ALL ON)

if(Trilinos_VERSION VERSION_LESS 14 AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_sources(amge_elements PRIVATE KluRepair.cpp)
  set_source_files_properties(KluRepair.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-ipa-pure-const;-fno-ipa-modref>")
  target_link_options(amge_elements INTERFACE
    LINKER:--undefined=amge_klu_repair LINKER:--export-dynamic-symbol=*Amesos2*KLU2*)
endif()
