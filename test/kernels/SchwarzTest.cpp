#include <gtest/gtest.h>

#include "Plain.hpp"
#include "kernels/local/DecoupledBases.hpp"
#include "kernels/smoothing/DomainModes.hpp"
#include "kernels/smoothing/SchwarzDomains.hpp"

namespace MueLuAMGe::Plain {
namespace {

/// A definite matrix on a grid of nodes of random sizes, which are numbered at random.
struct Grid {
  Grid(int side, std::mt19937& random)
      : starts(randomStarts(side * side, 4, random)), dense(starts.back(), starts.back()) {
    std::vector<int> places = diagonalGraph(side * side).entries;
    std::shuffle(places.begin(), places.end(), random);
    const auto areNear = [&](int p, int q) {
      return std::abs(places[p] / side - places[q] / side) <= 1 &&
             std::abs(places[p] % side - places[q] % side) <= 1;
    };
    const Matrix noise = randomMatrix(dense.rows, dense.rows, random);
    dense = sum(identity(dense.rows), 0.04, sum(noise, 1, transposeOf(noise)));
    blocks = compress(dense, starts, starts, areNear);
    dense = expand(blocks);
  }

  /// Selects the unknowns of the nodes.
  Matrix selection(Indices nodes) const {
    std::vector<int> unknowns;
    for (const int node : nodes) {
      for (int i = starts[node]; i < starts[node + 1]; ++i) unknowns.push_back(i);
    }
    return tabulate(static_cast<int>(unknowns.size()), dense.rows,
                    [&](int i, int j) { return unknowns[i] == j ? 1.0 : 0.0; });
  }

  /// The inverse of the block on those nodes, amid zeros.
  Matrix solverOn(Indices nodes) const {
    const Matrix r = selection(nodes);
    Matrix a = r * dense * transposeOf(r);
    Matrix x = r;
    for (int k = 0; k < a.rows; ++k) {
      for (int i = 0; i < a.rows; ++i) {
        const double factor = (i == k ? a(k, k) - 1 : a(i, k)) / a(k, k);
        for (Matrix* m : {&x, &a}) {
          for (int j = m->columns - 1; j >= 0; --j) (*m)(i, j) -= factor * (*m)(k, j);
        }
      }
    }
    return transposeOf(r) * x;
  }

  Vector ones() const { return upload("ones", std::vector<double>(dense.rows, 1.0)); }

  std::vector<int> starts;
  Matrix dense;
  BlockMatrix blocks;
};

TEST(SchwarzDomains, SweepAsExactSolvesOneAfterAnotherDo) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    std::mt19937 random(seed);
    const Grid grid(8, random);
    Graph domains;
    for (const unsigned tenths : {10U, 1U, 5U, 8U}) {  // whole, in pieces, and with holes
      for (int node = 0; node < grid.blocks.rowNodes(); ++node) {
        if (node == 0 || random() % 10 < tenths) domains.entries.push_back(node);
      }
      domains.closeRow();
    }
    const Matrix b = randomMatrix(grid.dense.rows, 1, random);
    const Schedule inTurn{diagonalGraph(domains.size()), diagonalGraph(domains.size()).starts};
    for (const auto& [precision, error] :
         {std::pair(Precision::full, 1e-11), {Precision::single, 1e-5}}) {
      const SchwarzDomains schwarz(DomainLayout(domains, grid.blocks), Rounds(inTurn), grid.blocks,
                                   grid.ones(), grid.blocks, precision);
      for (const auto& [first, last] : {std::pair(0, 1), {1, 4}, {4, 1}}) {
        Matrix expected(b.rows, 1);
        for (int k = 0; k < std::abs(last - first); ++k) {
          const Indices domain = domains[last > first ? first + k : first - 1 - k];
          expected = sum(expected, 1, grid.solverOn(domain) * sum(b, -1, grid.dense * expected));
        }
        const Vector x = zeros<double>("x", b.rows);
        schwarz.sweep(first, last, borrow(b.values), x);
        Matrix found(b.rows, 1);
        found.values = download(x);
        EXPECT_LT(distance(found, expected), error) << seed << ": " << first << " to " << last;
      }
    }
  }
}

TEST(DomainLayout, FindsTheBandOfAGridInAnyNumbering) {
  std::mt19937 random(1);
  const Grid grid(20, random);
  Graph whole;
  whole.appendRow(diagonalGraph(grid.blocks.rowNodes()).entries);
  const double oneLine = grid.dense.rows / 20.0;
  EXPECT_LT(DomainLayout(whole, grid.blocks).entries(0), 2 * oneLine * grid.dense.rows);
}

TEST(DomainModes, AreThoseOfTheEnergyAgainstTheCheapestContinuation) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    std::mt19937 random(seed);
    const Grid grid(5, random);
    Graph domain;
    domain.appendRow(diagonalGraph(20).entries);
    const int count = grid.starts[6];
    const BlockMatrix modes = compress(grid.selection({&domain.entries[0], &domain.entries[6]}),
                                       {0, count}, grid.starts, [](int, int j) { return j < 6; });
    const Matrix before = expand(modes);
    std::vector<double> values(count);
    for (int k = 0; k < count; ++k) values[k] = 0.01 * k;
    const Matrix energy =
        tabulate(count, count, [&](int i, int j) { return i == j ? values[i] : 0; });
    const Matrix compliance = before * grid.solverOn(domain[0]) * transposeOf(before);
    const double most = rankBeyondDomains(modes, values, 10, DomainLayout(domain, grid.blocks),
                                          grid.blocks, grid.ones());
    // Made orthonormal in turn, eigenvectors leave a triangle with the eigenvalues on its diagonal.
    const Matrix turn = expand(modes) * transposeOf(before);
    EXPECT_LT(distance(turn * transposeOf(turn), identity(count)), 1e-10);
    const Matrix triangle = turn * compliance * energy * transposeOf(turn);
    double largest = 0;
    for (int i = 0; i < count; ++i) {
      largest = std::max(largest, compliance(i, i));
      for (int j = 0; j <= i; ++j) EXPECT_NEAR(triangle(i, j), i == j ? values[i] : 0, 1e-8);
    }
    EXPECT_TRUE(std::is_sorted(values.begin(), values.end()));
    EXPECT_NEAR(most, largest, 1e-10);
  }
}

TEST(DecoupledBases, SpanTheSameAndHaveADiagonalEnergy) {
  std::mt19937 random(3);
  const Grid grid(4, random);
  const BlockMatrix functions = compress(randomMatrix(5, grid.dense.rows, random), {0, 5},
                                         grid.starts, [](int, int j) { return j % 2 == 0; });
  const Matrix before = expand(functions);
  decoupleRows(functions, grid.blocks);
  const Matrix after = expand(functions);
  EXPECT_LT(distance(transposeOf(after) * after, transposeOf(before) * before), 1e-10);
  const Matrix energy = after * grid.dense * transposeOf(after);
  EXPECT_LT(
      distance(energy, tabulate(5, 5, [&](int i, int j) { return i == j ? energy(i, j) : 0; })),
      1e-9);
}

}  // namespace
}  // namespace MueLuAMGe::Plain
