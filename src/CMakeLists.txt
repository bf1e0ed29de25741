# The presets are compiled in, so that a program needs no files. The first is the default.
set(preset_names spectral rho-amge energy-min window indefinite aligned-aggregation muelu-sa)
set(PRESET_ENTRIES "")
foreach(name IN LISTS preset_names)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS presets/${name}.xml)
  file(READ presets/${name}.xml xml)
  string(APPEND PRESET_ENTRIES "      {\"${name}\", R\"xml(${xml})xml\"},\n")
endforeach()
configure_file(options/Presets.cpp.in Presets.cpp @ONLY)

# The part that needs no MueLu headers, which are slow to compile.
amge_add_library(amge_cycle
  cycle/BlockCycle.cpp
  cycle/IndefiniteRelaxation.cpp
  cycle/KrylovSteps.cpp
  cycle/Relaxation.cpp
  cycle/Schwarz.cpp
  cycle/SplitMatrix.cpp
  options/AlignedOptions.cpp
  options/EasySyntax.cpp
  options/EnergyOptions.cpp
  options/FactoryList.cpp
  options/IndefiniteOptions.cpp
  options/Methods.cpp
  options/OptionTable.cpp
  options/Options.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/Presets.cpp)
target_include_directories(amge_cycle PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_cycle PUBLIC amge_elements)
amge_optimize_lightly(amge_cycle)

amge_add_library(MueLuAMGe
  aligned/AlignedFactories.cpp
  energy/CoarseSpaceFactory.cpp
  energy/EnergyFactories.cpp
  factories/BlockProlongation.cpp
  factories/BlockRAPFactory.cpp
  factories/BlockSaPFactory.cpp
  factories/BlockSmootherFactory.cpp
  factories/DenseSolverFactory.cpp
  factories/DescribedFactory.cpp
  factories/ElementAgglomerationFactory.cpp
  factories/FactoryFactory.cpp
  factories/FuzzyElementFactory.cpp
  factories/LevelState.cpp
  factories/MueLuTypes.cpp
  factories/PartitionOfUnityPFactory.cpp
  factories/Repartitioning.cpp
  factories/Smoothers.cpp
  factories/SpectralAggregationFactory.cpp
  hierarchy/Dispersion.cpp
  hierarchy/HierarchyOperator.cpp
  hierarchy/Inspection.cpp
  hierarchy/LevelCycle.cpp
  hierarchy/Preconditioner.cpp
  hierarchy/Report.cpp
  hierarchy/Setup.cpp
  indefinite/CycleFactories.cpp
  indefinite/SpaceFactories.cpp
  quality/FirstCoarsening.cpp
  quality/GlobalQuality.cpp
  quality/Quality.cpp
  solve/AttemptPlans.cpp
  solve/ComplexSystem.cpp
  solve/LevelSolve.cpp
  solve/Strategy.cpp
  solve/Upscaling.cpp
  solve/WatchedKrylov.cpp)
add_library(MueLuAMGe::MueLuAMGe ALIAS MueLuAMGe)
target_link_libraries(MueLuAMGe PUBLIC amge_cycle)
amge_optimize_lightly(MueLuAMGe)
set_target_properties(MueLuAMGe PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
if(NOT CMAKE_UNITY_BUILD)
  target_precompile_headers(MueLuAMGe PRIVATE factories/MueLuTypes.hpp)
endif()
