#include <gtest/gtest.h>

#include "Plain.hpp"
#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe::Plain {
namespace {

Matrix asColumn(const Vector& vector) {
  Matrix column(static_cast<int>(vector.size()), 1);
  column.values = download(vector);
  return column;
}

TEST(Dot, TakesJustTheFirstEntries) {
  std::vector<double> numbers(200);
  std::iota(numbers.begin(), numbers.end(), 1);
  const Vector x = upload("numbers", numbers);
  for (int n = 0; n <= 200; ++n) EXPECT_EQ(6 * dot(x, x, n), n * (n + 1) * (2 * n + 1));
}

TEST(SlicedEll, RefusesMoreColumnsThanItsOffsetsHold) {
  constexpr int kRows = 5;  // their 5 * 2^30 columns would wrap to 2^30
  const Graph blocks{diagonalGraph(kRows).starts, std::vector<int>(kRows, 0)};
  const BlockMatrix patternOnly{blocks.starts, {0, 1 << 30}, blocks, {}, {}};
  EXPECT_THROW(SlicedEll(patternOnly, Precision::single), RankTooLarge);
}

class SlicesOf : public testing::TestWithParam<std::tuple<int, Precision>> {
 protected:
  std::mt19937 random{5};
  Precision precision = std::get<1>(GetParam());
  double tolerance = precision == Precision::single ? 1e-5 : 1e-13;
  std::vector<int> starts = randomStarts(14, std::get<0>(GetParam()), random);
  int size = starts.back();
  Matrix x = randomMatrix(size, 1, random);
  Matrix b = randomMatrix(size, 1, random);
  BlockMatrix a = compress(sum(Matrix(size, size), 4.0 / size, randomMatrix(size, size, random)),
                           starts, starts, scattered);
};

INSTANTIATE_TEST_SUITE_P(NodeSizes, SlicesOf,
                         testing::Combine(testing::Values(1, 3, 9, 37),
                                          testing::Values(Precision::single, Precision::full)));

TEST_P(SlicesOf, MultiplyAsTheDenseMatrixAndItsTranspose) {
  const TwoWayEll slices(a, precision);
  const Vector y = upload("y", b.values);
  slices.multiply(2, upload("x", x.values), 1, y);
  EXPECT_LT(distance(asColumn(y), sum(b, 2, expand(a) * x)), tolerance);
  const Vector z = upload("z", b.values);
  slices.addTransposed(upload("x", x.values), z);
  EXPECT_LT(distance(asColumn(z), sum(b, 1, transposeOf(expand(a)) * x)), tolerance);
}

TEST_P(SlicesOf, SweepAsPlainGaussSeidelAndGiveItsResidual) {
  std::vector<int> sequence = diagonalGraph(14).entries;
  std::shuffle(sequence.begin(), sequence.end(), random);
  const Graph itself = diagonalGraph(14);
  Schedule schedule;
  schedule.append(sequence, {itself, 14, &a.blocks});
  sequence = schedule.runs.entries;
  const Rounds rounds = roundsOfSlices(schedule, a);
  const std::vector<int> position = membersOf(sequence, 14).entries;
  const SlicedEll lower(a, precision, Part::lower, sequence, position);
  const SlicedEll upper(a, precision, Part::upper, sequence, position);
  const Vector load = upload("b", b.values);
  const Vector solution = zeros<double>("x", size);
  const Vector product = zeros<double>("product", size);
  for (int k = 0; k < rounds.size(); ++k) lower.sweep(rounds[k], false, load, product, solution);
  for (int k = rounds.size(); k-- > 0;) upper.sweep(rounds[k], true, load, product, solution);
  lower.finishResidual(load, solution, product);

  const Matrix off = expand(compress(expand(a), starts, starts, std::not_equal_to<>()));
  Matrix expected(size, 1);
  const auto relax = [&](int node) {
    const Matrix next = sum(b, -1, off * expected);
    for (int i = starts[node]; i < starts[node + 1]; ++i) expected(i, 0) = next(i, 0);
  };
  std::for_each(sequence.begin(), sequence.end(), relax);
  std::for_each(sequence.rbegin(), sequence.rend(), relax);
  EXPECT_LT(distance(asColumn(solution), expected), tolerance);
  EXPECT_LT(distance(asColumn(product), sum(b, -1, sum(off, 1, identity(size)) * expected)),
            tolerance);
}

}  // namespace
}  // namespace MueLuAMGe::Plain
