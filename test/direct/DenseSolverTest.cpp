#include <gtest/gtest.h>

#include "direct/DenseSolver.hpp"

namespace MueLuAMGe {
namespace {

/// A chain of unit springs on each rank, whose first node is held by a spring of that stiffness.
BlockSystem chain(int size, double support) {
  const Communicator comm(MPI_COMM_WORLD);
  Graph blocks;
  std::vector<double> values;
  for (int i = 0; i < size; blocks.closeRow(), ++i) {
    const double diagonal = i == 0 ? 1 + support : (i == size - 1 ? 1 : 2);
    for (int j = std::max(0, i - 1); j < std::min(size, i + 2); ++j) {
      blocks.entries.push_back(j);
      values.push_back(i == j ? diagonal : -1);
    }
  }
  const std::vector<int> starts = diagonalGraph(size).starts;
  BlockMatrix matrix = makeBlockMatrix(starts, starts, blocks);
  matrix.values = upload("chain", values);
  return {Numbering({comm, std::vector<GlobalIndex>(size), {}, {}}, starts),
          NodeSpace(comm, starts), matrix, upload("magnitudes", std::vector<double>(size, 2))};
}

// The larger size goes to LAPACK, which must leave a floating chain to our own factorization.
TEST(DenseSolver, StretchesHeldAndFloatingChainsEvenly) {
  for (const int size : {20, 520}) {
    for (const double support : {1.0, 0.0}) {
      std::vector<double> load(size, 0.0);
      load.front() = -1;
      load.back() = 1;
      const Vector solution = zeros<double>("solution", size);
      DenseSolver(chain(size, support)).solve(borrow(load), 0, solution);
      const std::vector<double> x = download(solution);
      for (int i = 1; i < size; ++i) ASSERT_NEAR(x[i] - x[i - 1], 1, 1e-8);
      EXPECT_NEAR(support > 0 ? x.front() : x.back(), 0, 1e-8);
    }
  }
}

}  // namespace
}  // namespace MueLuAMGe
