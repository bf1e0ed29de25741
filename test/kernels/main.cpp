#include <gtest/gtest.h>

#include "kernels/Team.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  if (RUN_ALL_TESTS() != 0) return 1;
  // Again as on a GPU: with work cut small, and with threads that share a task.
  const MueLuAMGe::ForcedShares forced(5);
  if (MueLuAMGe::kRunsOnHost && MueLuAMGe::Execution().concurrency() > 1)
    MueLuAMGe::threadsPerTeam() = 2;
  return RUN_ALL_TESTS();
}
