target_sources(amge_kernels PRIVATE
  packages/kernels/ElementBounds.cpp
  packages/kernels/IncompleteSsor.cpp
  packages/kernels/SafePivots.cpp
  packages/kernels/SmallestModes.cpp
  packages/kernels/Trapezoid.cpp)
target_sources(amge_elements PRIVATE
  packages/elements/indefinite/CoarseSpaces.cpp
  packages/elements/indefinite/Enhancement.cpp
  packages/elements/indefinite/FrontTree.cpp
  packages/elements/indefinite/GivenFunctions.cpp
  packages/elements/indefinite/IndefiniteSystem.cpp
  packages/elements/indefinite/Overlap.cpp
  packages/elements/indefinite/SparseLdl.cpp
  packages/elements/indefinite/StiffAggregation.cpp)
target_sources(amge_cycle PRIVATE
  src/indefinite/IndefiniteOptions.cpp
  src/indefinite/IndefiniteRelaxation.cpp
  src/indefinite/Ladder.cpp
  src/indefinite/PivotingSolver.cpp)
target_sources(MueLuAMGe PRIVATE
  src/indefinite/ComplexSystem.cpp
  src/indefinite/IndefiniteFactories.cpp
  src/indefinite/Strategy.cpp
  src/indefinite/WatchedKrylov.cpp)

if(TARGET amge_cli)
  target_sources(amge_gallery PRIVATE
    packages/gallery/Helmholtz.cpp
    packages/gallery/Parameters.cpp)
  target_sources(amge_cli PRIVATE packages/cli/Automatic.cpp)
endif()

if(MueLuAMGe_BUILD_TESTS)
  amge_add_test(indefinite_parts
    SOURCES test/elements/indefinite/LocalPartsTest.cpp
    LIBRARIES amge_assembly amge_gallery)
  amge_add_test(indefinite
    SOURCES test/src/IndefiniteTest.cpp
    LIBRARIES MueLuAMGe amge_assembly amge_gallery
    RANKS 2 3)
  add_test(NAME program.indefinite COMMAND ${Python3_EXECUTABLE} -B
    ${PROJECT_SOURCE_DIR}/test/cli/test_indefinite.py $<TARGET_FILE:amge> ${MPIEXEC_EXECUTABLE})
  set_tests_properties(program.indefinite PROPERTIES
    ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
endif()
