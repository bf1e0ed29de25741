#include <gtest/gtest.h>

#include "Plain.hpp"
#include "kernels/local/PatchModes.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"

extern "C" void dsygv_(const int* type, const char* job, const char* part, const int* n, double* a,
                       const int* lda, double* b, const int* ldb, double* w, double* work,
                       const int* size, int* info, std::size_t, std::size_t);

namespace MueLuAMGe::Plain {
namespace {

struct Spectrum {
  std::vector<double> values;
  Matrix vectors;  ///< as columns
};

Spectrum byLapack(Matrix s, Matrix d) {
  const int type = 1;
  const int room = 64 * s.rows;
  std::vector<double> values(s.rows);
  std::vector<double> work(room);
  int info = 0;
  dsygv_(&type, "V", "U", &s.rows, s.values.data(), &s.rows, d.values.data(), &s.rows,
         values.data(), work.data(), &room, &info, 1, 1);
  EXPECT_EQ(info, 0);
  return {values, transposeOf(s)};
}

Matrix withEigenvalues(const std::vector<double>& values, std::mt19937& random) {
  const auto n = static_cast<int>(values.size());
  const Matrix q = byLapack(randomSemidefinite(n, n, random), identity(n)).vectors;
  return tabulate(n, n, [&](int i, int j) { return q(i, j) * values[j]; }) * transposeOf(q);
}

/// One patch, whose unknowns come last in the plan's single front.
struct OnePatch {
  explicit OnePatch(const Matrix& element)
      : elements{element}, inside(element.rows), d(identity(inside)) {
    addUse(plan.elements, 0, 1, diagonalGraph(inside).entries);
  }

  Spectrum solve(ModeSelection selection) {
    const std::vector<int> starts = nodes.empty() ? diagonalGraph(inside).starts : nodes;
    const auto count = static_cast<int>(starts.size()) - 1;
    const auto ones = upload("ones", std::vector<double>(inside + outside, 1.0));
    const BlockMatrix scaling =
        factorDiagonal(compress(d, starts, starts, std::equal_to<>()), ones).inverse;
    plan.nodes = {{0, count}, diagonalGraph(count).entries};
    for (int i = 0; outside > 0 && i < outside + inside; ++i)
      plan.unknowns.push_back(i < outside ? i : i - outside);
    plan.closeFront(outside, outside + inside);
    plan.frontStarts.push_back(1);
    const PatchModes modes =
        solvePatches(plan,
                     {packElements(elements),
                      nullptr,
                      scaling,
                      ones,
                      {upload("given", given.values), given.rows, given.columns}},
                     selection);
    Matrix vectors(inside, modes.counts[0]);
    vectors.values = download(modes.vectors);
    return {modes.eigenvalues, vectors};
  }

  std::vector<Matrix> elements;
  int inside;
  int outside = 0;
  Matrix d;
  std::vector<int> nodes;
  Matrix given{0, 0};
  PatchPlan plan;
};

void expectLowestPairs(const Spectrum& found, const Matrix& s, const Matrix& d, double threshold,
                       double tolerance) {
  const std::vector<double> all = byLapack(s, d).values;
  const auto count =
      static_cast<int>(std::lower_bound(all.begin(), all.end(), threshold) - all.begin());
  ASSERT_EQ(found.vectors.columns, count) << "size " << s.rows;
  for (int k = 0; k < count; ++k) EXPECT_NEAR(found.values[k], all[k], tolerance);
  const Matrix& q = found.vectors;
  const Matrix scaled = tabulate(q.rows, count, [&](int i, int k) { return q(i, k) * all[k]; });
  EXPECT_LT(distance(s * q, d * scaled), tolerance) << "size " << s.rows;
  EXPECT_LT(distance(transposeOf(q) * d * q, identity(count)), 1e-11) << "size " << s.rows;
}

void expectSolves(const Matrix& s, double threshold) {
  expectLowestPairs(OnePatch(s).solve({threshold, 0, 1000}), s, identity(s.rows), threshold, 1e-10);
}

TEST(PatchModes, AreLapacksOnEverySmallSizeAndSomeLarge) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-0.2, 2);
  for (int size = 1; size < 140; size += size < 35 ? 1 : 33) {
    std::vector<double> values(size);
    for (double& value : values) value = uniform(random);
    expectSolves(withEigenvalues(values, random), size % 2 == 0 ? 0.5 : 3);
  }
}

TEST(PatchModes, SeparateZeroAndClusteredEigenvalues) {
  std::mt19937 random(2);
  for (const double gap : {0.0, 1e-16, 1e-14, 1e-12, 3e-12, 1e-10, 1e-8, 1e-5}) {
    std::vector<double> values(41, 1.0);
    for (int k = 0; k < 30; ++k) values[k] = (k < 19 ? 0 : 0.01) + gap * (k % 19);
    expectSolves(withEigenvalues(values, random), 0.1);
  }
}

TEST(PatchModes, HandleMatricesThatAreAlreadySplit) {
  expectSolves(Matrix(30, 30), 0.1);
  expectSolves(identity(30), 2);
  expectSolves(identity(30), 0.5);
  expectSolves(tabulate(30, 30, [](int i, int j) { return i == j ? i % 3 : 0; }), 1.5);
  expectSolves(tabulate(30, 30, [](int i, int j) { return i / 2 != j / 2 ? 0
                                                          : i == j       ? 1
                                                                         : -1; }),
               0.1);
  // Wilkinson's matrix, whose eigenvalues come in pairs that agree to rounding.
  expectSolves(tabulate(41, 41,
                        [](int i, int j) {
                          return i == j ? std::abs(i - 20) / 20.0 : std::abs(i - j) == 1 ? 0.05 : 0;
                        }),
               2);
}

TEST(PatchModes, KeepBetweenTheFewestAndTheMost) {
  std::mt19937 random(3);
  const Matrix s = withEigenvalues({0, 0.1, 0.2, 0.3, 0.4, 0.5}, random);
  EXPECT_EQ(OnePatch(s).solve({0.05, 3, 5}).values.size(), 3U);
  EXPECT_EQ(OnePatch(s).solve({1, 0, 4}).values.size(), 4U);
  EXPECT_EQ(OnePatch(s).solve({1, 9, 9}).values.size(), 6U);
}

TEST(PatchModes, AreThoseOfTheSchurComplementAgainstABlockDiagonal) {
  std::mt19937 random(4);
  for (const int outside : {1, 6, 45}) {
    // A chain of overlapping elements gives the front an envelope; the first unknown is in none.
    OnePatch patch{Matrix(0, 0)};
    patch.outside = outside;
    patch.inside = 19;
    const int size = outside + patch.inside;
    Matrix whole(size, size);
    for (int first = 1; first + 7 <= size; ++first) {
      std::vector<int> positions = diagonalGraph(7).entries;
      for (int& position : positions) position += first;
      std::shuffle(positions.begin(), positions.end(), random);
      patch.elements.push_back(randomSemidefinite(7, 2, random));
      addUse(patch.plan.elements, first, 0.5, positions);
      for (int k = 0; k < 49; ++k)
        whole(positions[k / 7], positions[k % 7]) += 0.5 * patch.elements.back().values[k];
    }
    for (int k = 1; k < outside; ++k) {
      whole = tabulate(size, size, [&](int i, int j) {
        return whole(i, j) - whole(i, k) * whole(k, j) / whole(k, k);
      });
    }
    patch.nodes = {0, 1, 4, 6, 19};
    patch.d = expand(compress(sum(randomSemidefinite(19, 19, random), 1, identity(19)), patch.nodes,
                              patch.nodes, std::equal_to<>()));
    const Matrix schur =
        tabulate(19, 19, [&](int i, int j) { return whole(outside + i, outside + j); });
    expectLowestPairs(patch.solve({0.2, 0, 1000}), schur, patch.d, 0.2, 1e-8);
  }
}

TEST(PatchModes, SpanTheGivenVectorsOnceEach) {
  std::mt19937 random(5);
  OnePatch patch(sum(randomSemidefinite(20, 20, random), 1, identity(20)));
  patch.given = randomMatrix(4, 2, random) * randomMatrix(2, 20, random);
  const Matrix q = patch.solve({0.1, 0, 1000}).vectors;
  EXPECT_EQ(q.columns, 2);
  EXPECT_LT(distance(patch.given * q * transposeOf(q), patch.given), 1e-12);
}

}  // namespace
}  // namespace MueLuAMGe::Plain
