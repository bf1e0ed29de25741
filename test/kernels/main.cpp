#include <gtest/gtest.h>

#include "kernels/Team.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  if (status != 0 || !MueLuAMGe::kRunsOnHost || MueLuAMGe::Execution().concurrency() < 2)
    return status;
  MueLuAMGe::threadsPerTeam() = 2;  // again, with threads that share a task as on a GPU
  return RUN_ALL_TESTS();
}
