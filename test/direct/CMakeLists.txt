amge_add_library(amge_direct_tests DenseSolverTest.cpp FactorCostTest.cpp SparseSolverTest.cpp
  SupernodesTest.cpp)
target_link_libraries(amge_direct_tests PRIVATE amge_direct amge_test_main)
amge_optimize_lightly(amge_direct_tests)
amge_add_test(direct SOURCES $<TARGET_OBJECTS:amge_direct_tests> LIBRARIES amge_direct RANKS 1 3)

# Given first, the fallback's definitions keep the linker from taking the library's.
if(MueLuAMGe_HAVE_MUMPS)
  amge_add_test(direct_klu SOURCES $<TARGET_OBJECTS:amge_direct_tests>
    ${PROJECT_SOURCE_DIR}/packages/direct/KluFactorization.cpp
    LIBRARIES amge_direct RANKS 1 3)
endif()
