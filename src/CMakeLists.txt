# The presets are compiled in, so that a program needs no files. The first is the default.
file(GLOB more RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/presets CONFIGURE_DEPENDS presets/*.xml)
list(TRANSFORM more REPLACE .xml$ "")
set(preset_names spectral rho-amge ${more})
list(REMOVE_DUPLICATES preset_names)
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
  cycle/DenseSolver.cpp
  cycle/Relaxation.cpp
  cycle/SplitMatrix.cpp
  options/EasySyntax.cpp
  options/FactoryList.cpp
  options/Methods.cpp
  options/OptionTable.cpp
  options/Options.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/Presets.cpp)
target_include_directories(amge_cycle PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_cycle PUBLIC amge_elements)
amge_optimize_lightly(amge_cycle)

amge_add_library(MueLuAMGe
  FactoryFactory.cpp
  HierarchyOperator.cpp
  Inspection.cpp
  Preconditioner.cpp
  Report.cpp
  Setup.cpp
  factories/BlockProlongation.cpp
  factories/BlockRAPFactory.cpp
  factories/BlockSaPFactory.cpp
  factories/BlockSmootherFactory.cpp
  factories/DenseSolverFactory.cpp
  factories/DescribedFactory.cpp
  factories/ElementAgglomerationFactory.cpp
  factories/FuzzyElementFactory.cpp
  factories/LevelState.cpp
  factories/MueLuTypes.cpp
  factories/PartitionOfUnityPFactory.cpp
  factories/Repartitioning.cpp
  factories/Smoothers.cpp
  factories/SpectralAggregationFactory.cpp)
add_library(MueLuAMGe::MueLuAMGe ALIAS MueLuAMGe)
target_link_libraries(MueLuAMGe PUBLIC amge_cycle)
amge_optimize_lightly(MueLuAMGe)
if(NOT CMAKE_UNITY_BUILD)
  target_precompile_headers(MueLuAMGe PRIVATE factories/MueLuTypes.hpp)
endif()
