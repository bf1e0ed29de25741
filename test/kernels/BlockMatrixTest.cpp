#include <gtest/gtest.h>

#include "Plain.hpp"
#include "kernels/elements/ElementProjection.hpp"
#include "kernels/local/VectorSpans.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"
#include "kernels/sparse/BlockProducts.hpp"
#include "kernels/sparse/FewRows.hpp"
#include "kernels/sparse/ScalarRows.hpp"
#include "kernels/sparse/VectorProducts.hpp"

namespace MueLuAMGe::Plain {
namespace {

/// The largest fine and coarse nodes, which choose among the kernels' paths.
class Blocks : public testing::TestWithParam<std::pair<int, int>> {
 protected:
  std::mt19937 random{17};
  std::vector<int> fine = randomStarts(11, GetParam().first, random);
  std::vector<int> coarse = randomStarts(4, GetParam().second, random);
  int size = fine.back();
  BlockMatrix a = compress(sum(randomSemidefinite(size, size, random), 1, identity(size)), fine,
                           fine, scattered);
  BlockMatrix r = randomBlocks(coarse, fine, random);
};

INSTANTIATE_TEST_SUITE_P(NodeSizes, Blocks,
                         testing::Values(std::pair{1, 1}, std::pair{1, 2}, std::pair{1, 9},
                                         std::pair{2, 2}, std::pair{3, 6}, std::pair{12, 1},
                                         std::pair{10, 40}));

TEST_P(Blocks, TransposeAndSumAreThoseOfTheDenseMatrix) {
  EXPECT_EQ(distance(expand(transpose(r)), transposeOf(expand(r))), 0);
  const BlockMatrix b = randomBlocks(fine, fine, random);
  EXPECT_EQ(distance(expand(sumOf({{&a}, {&b, true}}, fine, fine)),
                     sum(expand(a), 1, transposeOf(expand(b)))),
            0);
}

TEST_P(Blocks, ChangingAFewRowsGivesThePlainSum) {
  const BlockMatrix b = randomBlocks(fine, fine, random);
  const std::vector<int> nodeOf = rangeOfEach(fine);
  std::vector<char> added(11);
  std::vector<char> dropped(11);
  for (int round = 0; round < 20; ++round) {
    for (char& flag : added) flag = random() % 3 == 0 ? 1 : 0;
    for (char& flag : dropped) flag = random() % 3 == 0 ? 1 : 0;
    const std::vector<int> shorter(fine.begin(), fine.end() - round % 3);
    const Matrix whole = expand(a);
    const Matrix more = expand(b);
    const Matrix expected = tabulate(size, size, [&](int i, int j) {
      return (i < shorter.back() && dropped[nodeOf[i]] == 0 ? whole(i, j) : 0) +
             (added[nodeOf[i]] != 0 ? more(i, j) : 0);
    });
    const BlockMatrix found =
        plusRows(compress(whole, shorter, fine, scattered), onlyRows(b, added), dropped);
    EXPECT_EQ(distance(expand(found), expected), 0);
  }
}

TEST_P(Blocks, CompressedRowsHoldTheSameEntries) {
  const CompressedRows rows = toCompressedRows(r);
  const auto starts = download(rows.starts);
  const auto columns = download(rows.columns);
  const auto values = download(rows.values);
  Matrix dense(coarse.back(), size);
  for (int i = 0; i < dense.rows; ++i) {
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) dense(i, columns[k]) = values[k];
  }
  EXPECT_EQ(distance(dense, expand(r)), 0);
}

TEST_P(Blocks, TheProductWithAVectorIsThePlainOne) {
  const Matrix x = randomMatrix(size, 1, random);
  for (const BlockMatrix* matrix : {&a, &r}) {
    Matrix y = randomMatrix(matrix->rowStarts.back(), 1, random);
    const Matrix expected = sum(expand(*matrix) * x, -0.5, y);
    const Vector result = upload("result", y.values);
    multiplyBlocks(BlockView(*matrix), upload("x", x.values), -0.5, result);
    y.values = download(result);
    EXPECT_LT(distance(y, expected), 1e-12);
  }
}

TEST_P(Blocks, SmoothedRowsAreThePlainProduct) {
  EXPECT_LT(distance(expand(smoothRows(r, a, 0.3)), sum(expand(r), -0.3, expand(r) * expand(a))),
            1e-12);
}

TEST_P(Blocks, GalerkinHalfAndItsTransposeAreThePlainProduct) {
  const Matrix half = expand(tripleProduct(r, a, transpose(r), {2, 0, 3, 1}));
  EXPECT_LT(
      distance(sum(half, 1, transposeOf(half)), expand(r) * expand(a) * transposeOf(expand(r))),
      1e-10);
}

TEST(Numbers, TheirGalerkinProductIsThePlainOneOnAnyNumberOfThreads) {
  for (int seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    const ForcedShares forced(1 + seed % 3);
    const std::vector<int> fine = diagonalGraph(40).starts;
    Matrix whole = randomMatrix(40, 40, random);
    for (double& entry : whole.values) entry = std::round(2 * entry);  // so that sums cancel
    const BlockMatrix a = compress(whole, fine, fine, scattered);
    const BlockMatrix r =
        compress(tabulate(3 + 4 * seed, 40, [&](int i, int j) { return whole(j, i); }),
                 diagonalGraph(3 + 4 * seed).starts, fine, scattered);
    EXPECT_EQ(distance(expand(scalarTripleProduct(r, a, transpose(r))),
                       expand(r) * expand(a) * transposeOf(expand(r))),
              0);
  }
}

TEST_P(Blocks, SpansAreOrthonormalAndTellWhatTheyMiss) {
  const Graph patches{{0, 1, 5, 11}, diagonalGraph(11).entries};
  const Matrix given = randomMatrix(3, size, random);
  std::vector<double> table;
  for (const int k : {0, 1, 0, 2}) {
    for (int j = 0; j < size; ++j) table.push_back(given(k, j));
  }
  const VectorSpans spans = spansOn(patches, fine, {upload("vectors", table), 4, size});
  const Matrix q = expand(spans.bases);
  const Matrix x = randomMatrix(size, 1, random);
  const Matrix missed = sum(x, -1, transposeOf(q) * (q * x));
  EXPECT_LT(distance(given * transposeOf(q) * q, given), 1e-12);
  const std::vector<double> found = distancesFromSpans(spans, upload("x", x.values));
  for (int patch = 0; patch < patches.size(); ++patch) {
    const int first = fine[patches.starts[patch]];
    const int last = fine[patches.starts[patch + 1]];
    EXPECT_EQ(spans.ranks[patch], std::min(3, last - first));
    double squares = 0;
    for (int i = first; i < last; ++i) squares += missed(i, 0) * missed(i, 0);
    EXPECT_NEAR(found[patch], squares, 1e-12);
  }
}

TEST_P(Blocks, ScalingLeavesIdentityBlocksOnTheDiagonal) {
  const Matrix given = expand(a);
  const DiagonalFactors factors = factorDiagonal(a, upload("ones", std::vector<double>(size, 1.0)));
  const Matrix inverse = expand(factors.inverse);
  scaleBothSides(a, factors.inverse);
  EXPECT_EQ(factors.indefiniteNode, -1);
  EXPECT_LT(distance(expand(factors.factor) * inverse, identity(size)), 1e-13);
  EXPECT_LT(distance(expand(a), inverse * given * transposeOf(inverse)), 1e-13);
  EXPECT_LT(distance(expand(compress(expand(a), fine, fine, std::equal_to<>())), identity(size)),
            1e-13);
}

TEST_P(Blocks, ProjectedElementsAreThePlainProduct) {
  const Matrix element = randomSemidefinite(size, size, random);
  ProjectionPlan plan{
      {{0, 11}, diagonalGraph(11).entries}, {{0, 4}, diagonalGraph(4).entries}, {0, 1}, {}};
  addUse(plan.elements, 0, 1, diagonalGraph(size).entries);
  const int n = coarse.back();
  const auto values = zeros<double>("result", n * (n + 1) / 2);
  projectElements(plan, packElements({element}), transpose(r), zeros<Offset>("start", 1), values);
  const std::vector<double> lower = download(values);
  const Matrix result = tabulate(n, n, [&](int i, int j) {
    return lower[std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j)];
  });
  EXPECT_LT(distance(result, expand(r) * element * transposeOf(expand(r))), 1e-10);
}

DiagonalFactors factorWhole(const Matrix& dense) {
  const std::vector<int> one{0, dense.rows};
  return factorDiagonal(compress(dense, one, one, scattered),
                        upload("magnitudes", std::vector<double>(dense.rows, 100.0)));
}

TEST(DenseFactor, OfASingularMatrixIsAGeneralizedInverse) {
  std::mt19937 random(3);
  const Matrix singular = randomSemidefinite(61, 55, random);
  const DiagonalFactors factors = factorWhole(singular);
  const Matrix inverse = expand(factors.inverse);
  EXPECT_EQ(factors.indefiniteNode, -1);
  EXPECT_LT(distance(singular * transposeOf(inverse) * inverse * singular, singular), 1e-8);
}

TEST(DenseFactor, NamesAnIndefiniteBlock) {
  std::mt19937 random(4);
  EXPECT_EQ(factorWhole(sum(randomSemidefinite(9, 7, random), -0.5, identity(9))).indefiniteNode,
            0);
}

}  // namespace
}  // namespace MueLuAMGe::Plain
