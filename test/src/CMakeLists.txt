amge_add_test(solver
  SOURCES AlignedTest.cpp DropInTest.cpp KCycleTest.cpp Model.cpp QualityTest.cpp
    RefusalTest.cpp SpectralTest.cpp UserCasesTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2 4)
amge_add_test(energy
  SOURCES Model.cpp OptionEffectsTest.cpp energy/ApproximationTest.cpp energy/EnergyMethodsTest.cpp
    energy/FittingTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2 3)
set_target_properties(test_solver test_energy PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
amge_add_test(wiring SOURCES FactoryListTest.cpp Model.cpp PlanTest.cpp WiringTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2 4)
set_target_properties(test_wiring PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
amge_add_test(operator
  SOURCES ../support/GuardedMemory.cpp BackendTest.cpp
    ConstraintTest.cpp Model.cpp OperatorTest.cpp RecoveryTest.cpp TrapsTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2)
if(MueLuAMGe_HAVE_EPETRA)
  target_sources(test_operator PRIVATE EpetraTest.cpp)
endif()
set_target_properties(test_operator PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# Most of their models are plain, so they run again with eigenproblems.
foreach(name solver operator)
  add_test(NAME ${name}.modes COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:test_${name}>)
  set_tests_properties(${name}.modes PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT};AMGE_TEST_MODES=1"
    PROCESSORS 2 TIMEOUT 600)
endforeach()
amge_add_test(cliffs SOURCES CliffTest.cpp Model.cpp PlainTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 1 2 5)
set_target_properties(test_cliffs PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
amge_add_test(rho_amge SOURCES RhoAmgeTest.cpp LIBRARIES amge_cli RANKS 1 4)
amge_add_test(indefinite SOURCES IndefiniteTest.cpp
  LIBRARIES MueLuAMGe amge_assembly amge_gallery
  RANKS 2 3)

add_test(NAME papers.energy COMMAND ${Python3_EXECUTABLE} -B
  ${CMAKE_CURRENT_SOURCE_DIR}/energy/test_papers.py $<TARGET_FILE:kolev2006> $<TARGET_FILE:vassilevski2010>)
set_tests_properties(papers.energy PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)

add_executable(option_reference options/reference.cpp)
amge_set_warnings(option_reference)
amge_optimize_lightly(option_reference)
target_link_libraries(option_reference PRIVATE amge_cycle)
add_test(NAME option_reference COMMAND option_reference ${PROJECT_SOURCE_DIR}/docs/reference/options.md)

add_library(other_types OBJECT OtherTypes.cpp)
amge_set_warnings(other_types)
target_compile_options(other_types PRIVATE -O0)
target_link_libraries(other_types PRIVATE MueLuAMGe)
