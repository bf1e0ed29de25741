// Work that is cut up for threads gives what a plain loop gives.

#include <gtest/gtest.h>

#include <random>

#include "kernels/dense/Triangular.hpp"
#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/Schedule.hpp"

namespace MueLuAMGe {
namespace {

/// Mostly near the diagonal, with a few far entries.
Graph bandedGraph(int rows, int columns, std::mt19937& random) {
  Graph graph;
  for (int row = 0; row < rows; graph.closeRow(), ++row) {
    for (auto count = random() % 6; count > 0; --count) {
      const auto place = random() % 20 == 0 ? random() : row * columns / rows + random() % 7;
      graph.entries.push_back(static_cast<int>(place % columns));
    }
  }
  return graph;
}

TEST(Threads, GraphOperationsDoNotDependOnTheShares) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const auto sizeOf = [&] { return 1 + static_cast<int>(random() % (trial < 20 ? 9 : 6000)); };
    const int middle = sizeOf();
    const int columns = sizeOf();
    const Graph left = bandedGraph(sizeOf(), middle, random);
    const Graph right = bandedGraph(middle, columns, random);
    const auto with = [&](int shares) {
      const ForcedShares forced(shares);
      const Graph product = sortedRows(multiply(left, right, columns));
      const Graph transposed = transpose(left, middle);
      return std::vector{product.starts, product.entries, transposed.starts, transposed.entries};
    };
    for (const int shares : {2, 7, 64, 100}) EXPECT_EQ(with(shares), with(1));
  }
}

TEST(Threads, AFailureOfOneShareReachesTheCaller) {
  const ForcedShares forced(4);
  const auto failAtTheEnd = [](int i) { checkedIndex(Offset{i} << 28U); };
  EXPECT_THROW(hostFor("fail", 9, 0, failAtTheEnd), RankTooLarge);
}

TEST(Schedule, HoldsEachItemOnceAndKeepsTheRunsOfARoundApart) {
  constexpr int kNodes = 500;
  std::mt19937 random(2);
  for (const int shares : {1, 2, 5, 1000}) {
    const ForcedShares forced(shares);
    const Graph writes = bandedGraph(300, kNodes, random);
    const Graph reads = bandedGraph(kNodes, kNodes, random);  // not symmetric
    const Schedule schedule = scheduleOfAll({writes, kNodes, &reads});
    std::vector<int> items = schedule.runs.entries;
    std::sort(items.begin(), items.end());
    EXPECT_EQ(items, diagonalGraph(300).entries);
    EXPECT_GE(2 * schedule.roundStarts[1], std::min(shares, 50));

    const Graph written = multiply(schedule.runs, writes, kNodes);
    const Graph read = multiply(written, reads, kNodes);
    for (int round = 0; round < schedule.rounds(); ++round) {
      const Interval runs{schedule.roundStarts[round], schedule.roundStarts[round + 1]};
      std::vector<int> writer(kNodes, -1);
      for (int run = runs.first; run < runs.last; ++run) {
        for (const int node : written[run]) ASSERT_EQ(std::exchange(writer[node], run), -1);
      }
      for (int run = runs.first; run < runs.last; ++run) {
        for (const int node : read[run]) ASSERT_TRUE(writer[node] == run || writer[node] < 0);
      }
    }
  }
}

TEST(Triangular, ProductsAgreeWithPlainLoops) {
  for (const int size : {1, 7, 150}) {
    const int first = size / 3;
    std::vector<double> lower(size * size, 0.0);
    std::vector<double> x(size);
    for (int j = 0; j < size; ++j) {
      x[j] = noise(j);
      for (int i = j; i < size; ++i) lower[j * size + i] = noise(size + j * size + i);
    }
    const Vector y = zeros<double>("y", size);
    const Vector z = zeros<double>("z", size - first);
    multiplyLower(borrow(lower), borrow(x), y);
    multiplyLowerTransposed(borrow(lower), borrow(x), first, z);
    for (int i = 0; i < size; ++i) {
      double row = 0;
      double column = 0;
      for (int j = 0; j < size; ++j) {
        row += lower[j * size + i] * x[j];
        column += lower[i * size + j] * x[j];
      }
      EXPECT_NEAR(download(y)[i], row, 1e-12);
      EXPECT_NEAR(i < first ? column : download(z)[i - first], column, 1e-12);
    }
  }
}

}  // namespace
}  // namespace MueLuAMGe
