# Needs no MPI and no Trilinos, so that packages/kernels can run it against any Kokkos.
find_package(GTest REQUIRED)
find_package(LAPACK REQUIRED)

add_executable(test_kernels BlockMatrixTest.cpp ComponentsTest.cpp GraphTest.cpp PatchModesTest.cpp
  SchwarzTest.cpp SlicedEllTest.cpp ThreadsTest.cpp main.cpp)
amge_set_warnings(test_kernels)
target_compile_options(test_kernels PRIVATE -O0)
target_link_libraries(test_kernels PRIVATE amge_kernels GTest::gtest LAPACK::LAPACK)
add_test(NAME kernels COMMAND test_kernels)
