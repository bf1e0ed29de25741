amge_add_library(amge_elements
  coarsening/Cover.cpp
  coarsening/Overlap.cpp
  coarsening/PatchElements.cpp
  coarsening/aggregates/Matching.cpp
  coarsening/aggregates/NodeAggregation.cpp
  coarsening/aggregates/Pairwise.cpp
  coarsening/aggregates/PatchSplit.cpp
  coarsening/aggregates/PotentialAggregates.cpp
  coarsening/aggregates/StiffAggregation.cpp
  coarsening/aggregates/Suitability.cpp
  coarsening/partitions/Bricks.cpp
  coarsening/partitions/ElementGraph.cpp
  coarsening/partitions/ElementPartition.cpp
  coarsening/partitions/FaceWeights.cpp
  coarsening/partitions/Factors.cpp
  coarsening/partitions/GraphPartition.cpp
  coarsening/partitions/Staggering.cpp
  coarsening/partitions/Zoltan2Parts.cpp
  direct/DenseSolver.cpp
  direct/FrontTree.cpp
  direct/PivotingSolver.cpp
  direct/SparseLdl.cpp
  level/BlockSystem.cpp
  level/ElementSet.cpp
  level/Elements.cpp
  level/IndefiniteSystem.cpp
  level/LevelImport.cpp
  level/LocalElements.cpp
  level/MatrixChecks.cpp
  level/NodeGrouping.cpp
  level/Numbering.cpp
  parallel/Communicator.cpp
  parallel/Halo.cpp
  parallel/NodeSpace.cpp
  parallel/RowExchange.cpp
  parallel/TpetraBridge.cpp
  quality/LocalQuality.cpp
  quality/PatchQualities.cpp
  spaces/bases/AlignedAggregates.cpp
  spaces/bases/ComplexityBudget.cpp
  spaces/bases/DistinctPatches.cpp
  spaces/bases/GivenFunctions.cpp
  spaces/bases/IndefiniteBases.cpp
  spaces/bases/LocalBases.cpp
  spaces/bases/ModeCounts.cpp
  spaces/bases/PatchPlanner.cpp
  spaces/coarse/CoarseElements.cpp
  spaces/coarse/FuzzyElements.cpp
  spaces/coarse/Neighbourhood.cpp
  spaces/prolongators/CoarseUnknowns.cpp
  spaces/prolongators/Enhancement.cpp
  spaces/prolongators/FittedSpace.cpp
  spaces/prolongators/HarmonicSpace.cpp
  spaces/prolongators/LocalPlans.cpp
  spaces/prolongators/MomentSpace.cpp
  spaces/prolongators/Prolongator.cpp
  spaces/prolongators/Rebalancing.cpp
  spaces/prolongators/SmoothVectors.cpp
  spaces/prolongators/WeightedBases.cpp
  spaces/prolongators/WindowSpace.cpp)
# Zoltan2's headers are slow to optimise, and all its work is done in Scotch.
set_source_files_properties(coarsening/partitions/Zoltan2Parts.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_kernels)

if(Trilinos_VERSION VERSION_LESS 14 AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_sources(amge_elements PRIVATE direct/KluRepair.cpp)
  set_source_files_properties(direct/KluRepair.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-ipa-pure-const;-fno-ipa-modref>")
  target_link_options(amge_elements INTERFACE
    LINKER:--undefined=amge_klu_repair LINKER:--export-dynamic-symbol=*Amesos2*KLU2*)
endif()
