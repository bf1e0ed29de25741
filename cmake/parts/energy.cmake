target_sources(amge_kernels PRIVATE
  packages/kernels/energy/CoarseSelection.cpp
  packages/kernels/energy/EnergyMinimization.cpp
  packages/kernels/energy/Interiors.cpp
  packages/kernels/energy/MomentFunctions.cpp
  packages/kernels/energy/Patches.cpp
  packages/kernels/energy/SchwarzDomains.cpp
  packages/kernels/energy/WindowModes.cpp)
target_sources(amge_elements PRIVATE
  packages/elements/energy/CoarseUnknowns.cpp
  packages/elements/energy/Cover.cpp
  packages/elements/energy/FittedSpace.cpp
  packages/elements/energy/HarmonicSpace.cpp
  packages/elements/energy/LocalPlans.cpp
  packages/elements/energy/MomentSpace.cpp
  packages/elements/energy/SmoothVectors.cpp
  packages/elements/energy/WindowSpace.cpp
  packages/elements/partition/Factors.cpp)
target_sources(amge_cycle PRIVATE src/cycle/Schwarz.cpp src/energy/EnergyOptions.cpp)
target_sources(MueLuAMGe PRIVATE src/energy/CoarseSpaceFactory.cpp src/energy/EnergyFactories.cpp
  src/energy/Upscaling.cpp)
if(TARGET amge_cli)
  target_sources(amge_cli PRIVATE packages/cli/CoarseModelFiles.cpp packages/cli/Upscale.cpp)
endif()

if(MueLuAMGe_BUILD_TESTS)
  add_executable(kolev2006 examples/papers/kolev2006.cpp examples/papers/Tetrahedra.cpp)
  add_executable(vassilevski2010 examples/papers/vassilevski2010.cpp)
  foreach(paper kolev2006 vassilevski2010)
    amge_set_warnings(${paper})
    target_compile_options(${paper} PRIVATE -O0) # the time goes to the libraries
    target_link_libraries(${paper} PRIVATE amge_cli)
  endforeach()

  amge_add_test(energy
    SOURCES test/src/Model.cpp test/src/energy/ApproximationTest.cpp
      test/src/energy/EnergyMethodsTest.cpp test/src/energy/FittingTest.cpp
    LIBRARIES MueLuAMGe amge_assembly amge_gallery
    RANKS 1 2 3)
  target_compile_definitions(test_energy PRIVATE AMGE_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  set_target_properties(test_energy PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME program.upscale COMMAND ${Python3_EXECUTABLE} -B
    ${PROJECT_SOURCE_DIR}/test/cli/test_upscale.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
  add_test(NAME papers.energy COMMAND ${Python3_EXECUTABLE} -B
    ${PROJECT_SOURCE_DIR}/test/src/energy/test_papers.py $<TARGET_FILE:kolev2006>
    $<TARGET_FILE:vassilevski2010>)
  set_tests_properties(program.upscale papers.energy PROPERTIES
    ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
endif()
