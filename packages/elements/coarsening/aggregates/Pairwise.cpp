#include "elements/coarsening/aggregates/Pairwise.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <limits>

namespace MueLuAMGe {
namespace {

/// Z A Z on this rank's rows, as a graph Laplacian plus a diagonal.
struct Network {
  WeightedGraph couplings;  ///< minus the entries
  std::vector<double> diagonal;
  std::vector<double> grounding;  ///< the row sums, where positive
};

Network networkOf(const SparseRows& matrix, const SmoothVector& vector) {
  const std::vector<int> rowOfColumn = matrix.rows.rowsOf(matrix.columnIds);
  Network network;
  auto& [edges, weights] = network.couplings;
  edges.entries.reserve(matrix.starts.back());
  weights.reserve(matrix.starts.back());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    double diagonal = 0;
    double sum = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      const double value = vector.onRows[row] * matrix.values[k] * vector.onColumns[column];
      sum += value;
      if (rowOfColumn[column] == row) {
        diagonal += value;
      } else if (rowOfColumn[column] >= 0) {
        edges.entries.push_back(rowOfColumn[column]);
        weights.push_back(-value);
      }
    }
    edges.closeRow();
    network.diagonal.push_back(diagonal);
    network.grounding.push_back(std::max(0.0, sum));
  }
  return network;
}

double inSeries(double a, double b) { return a + b > 0 ? a * (b / (a + b)) : 0; }

/// Tests μ ≤ target for a set of rows: whether target A_G - D (I - π) is semidefinite, where A_G is
/// the network on those rows alone.
class QualityTest {
 public:
  explicit QualityTest(const Network& network)
      : network_(network), placeOf_(network.diagonal.size(), -1) {}

  bool passes(Indices first, Indices second, double target) {
    rows_.assign(first.begin(), first.end());
    rows_.insert(rows_.end(), second.begin(), second.end());
    formDifference(target);
    const auto size = static_cast<int>(rows_.size());
    int info = 0;
    Teuchos::LAPACK<int, double>().POTRF('U', size, matrix_.data(), size, &info);
    return info == 0;
  }

 private:
  double& at(std::size_t i, std::size_t j) { return matrix_[i * rows_.size() + j]; }

  void formDifference(double target) {
    constexpr double kShift = 1e-6;  // the constant may be a null vector
    const auto& [edges, weights] = network_.couplings;
    const std::vector<double>& diagonal = network_.diagonal;
    double total = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      placeOf_[rows_[i]] = static_cast<int>(i);
      total += diagonal[rows_[i]];
    }
    matrix_.resize(rows_.size() * rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const int row = rows_[i];
      for (std::size_t j = 0; j < rows_.size(); ++j)
        at(i, j) = diagonal[row] * (diagonal[rows_[j]] / total);
      at(i, i) += target * network_.grounding[row] - (1 - kShift) * diagonal[row];
      for (int k = edges.starts[row]; k < edges.starts[row + 1]; ++k) {
        const int j = placeOf_[edges.entries[k]];
        if (j < 0) continue;
        at(i, i) += target * weights[k];
        at(i, j) -= target * weights[k];
      }
    }
    for (const int row : rows_) placeOf_[row] = -1;
  }

  const Network& network_;
  std::vector<int> placeOf_;
  std::vector<int> rows_;
  std::vector<double> matrix_;
};

/// The cost of a pair is μ for vectors that are constant on both of its halves, a lower bound.
int joinByQuality(Matching& matching, const Network& network, int largest, double target) {
  const std::vector<double> diagonal = matching.groups().sums(network.diagonal);
  const std::vector<double> grounding = matching.groups().sums(network.grounding);
  const Graph members = matching.groups().members();
  QualityTest test(network);
  return matching.pass(
      largest,
      [&](int a, int b, double coupling) {
        const double energy = coupling + inSeries(grounding[a], grounding[b]);
        const double mass = inSeries(diagonal[a], diagonal[b]);
        return coupling > 0 && mass <= target * energy ? mass / energy
                                                       : std::numeric_limits<double>::infinity();
      },
      [&](int a, int b) {
        return members[a].size() + members[b].size() == 2 ||
               test.passes(members[a], members[b], target);
      });
}

}  // namespace

std::vector<bool> dominantRows(const SparseRows& matrix, const SmoothVector& vector, double ratio) {
  std::vector<bool> dominant(matrix.rows.size());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    double diagonal = 0;
    double rest = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      (matrix.columnIds[column] == matrix.rows.ids[row] ? diagonal : rest) +=
          std::abs(matrix.values[k] * vector.onColumns[column]);
    }
    dominant[row] = diagonal == 0 || diagonal >= ratio * rest;
  }
  return dominant;
}

Grouping aggregatePairwise(const SparseRows& matrix, const SmoothVector& vector,
                           const std::vector<bool>& leftOut, PairwiseRule rule) {
  // A K-cycle visits each level twice as often as the one above, so levels must more than halve.
  const double leastCoarsening = 0.75 * rule.size;
  constexpr int kMostRelaxations = 6;
  const Network network = networkOf(matrix, vector);
  std::vector<int> sizes(leftOut.size());
  for (std::size_t row = 0; row < sizes.size(); ++row) sizes[row] = leftOut[row] ? 0 : 1;
  Matching matching(network.couplings, std::move(sizes));
  for (int size = 1; size < rule.size; size *= 2)
    joinByQuality(matching, network, rule.size, rule.target);
  for (int turn = 0;
       turn <= kMostRelaxations && leastCoarsening * matching.groups().count > matrix.rows.size();
       ++turn) {
    joinByQuality(matching, network, rule.size + rule.size / 2, std::ldexp(rule.target, turn));
  }
  return matching.groups();
}

}  // namespace MueLuAMGe
