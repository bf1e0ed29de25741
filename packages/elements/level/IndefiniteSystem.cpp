#include "elements/level/IndefiniteSystem.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/elements/ElementMatrices.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Σ_j a_ij² entry(j) for each owned row.
template <class Entry>
std::vector<double> weightedSquares(const BlockMatrix& matrix, const NodeSpace& nodes,
                                    const Entry& entry) {
  std::vector<double> x(nodes.ownedUnknowns());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = entry(i);
  return download(multiplySquared(matrix, withGhosts(nodes, borrow(x))));
}

double reciprocalOrZero(double value) { return value > 0 ? 1 / value : 0; }

/// A weak diagonal entry says nothing of its row's size. Its weight solves d = Σ a_ij² / d_j, as if
/// its weak neighbours had the same; for a constraint that is the Schur complement.
void replaceWeakWeights(const BlockMatrix& matrix, const NodeSpace& nodes,
                        const std::vector<bool>& weak, std::vector<double>& d) {
  const auto strongPart =
      weightedSquares(matrix, nodes, [&](std::size_t j) { return weak[j] ? 0 : 1 / d[j]; });
  const auto weakPart = weightedSquares(matrix, nodes, [&](std::size_t j) { return weak[j]; });
  for (std::size_t i = 0; i < d.size(); ++i) {
    if (weak[i]) d[i] = strongPart[i] / 2 + std::hypot(strongPart[i] / 2, std::sqrt(weakPart[i]));
  }
}

void markOppositeElements(const LocalElements& elements, std::vector<int>& marks) {
  constexpr double kNoticeable = 1e-4;
  const int count = elements.space.ownedUnknowns();
  const std::vector<double> sums =
      download(sumDiagonals(elements.matrices, elements.unknowns, count, true));
  for (int i = 0; i < count; ++i) {
    const auto [less, more] = std::minmax(sums[i], sums[count + i]);
    if (less > kNoticeable * more) marks[elements.nodeOfUnknown[i]] = 1;
  }
}

void markOppositeNeighbours(const BlockSystem& system, const std::vector<double>& diagonalOfRow,
                            std::vector<int>& marks) {
  const NodeSpace& nodes = system.nodes;
  std::vector<int> signs(nodes.owned());
  for (int node = 0; node < nodes.owned(); ++node) {
    const int row = system.firstRowOf(node);
    if (!system.fixed[row]) signs[node] = (diagonalOfRow[row] > 0) - (diagonalOfRow[row] < 0);
  }
  signs = withGhostNodes(nodes, signs);
  for (int node = 0; node < nodes.owned(); ++node) {
    for (const int other : system.scaled.blocks[node]) {
      if (signs[node] * signs[other] < 0 && nodes.sizeOf(other) == nodes.sizeOf(node))
        marks[node] = 1;
    }
  }
}

void markNeighbours(const BlockSystem& system, std::vector<int>& marks) {
  const std::vector<int> before = withGhostNodes(system.nodes, marks);
  for (int node = 0; node < system.nodes.owned(); ++node) {
    if (system.isFixedNode(node)) continue;
    for (const int other : system.scaled.blocks[node]) marks[node] |= before[other];
  }
}

}  // namespace

IndefiniteSystem::IndefiniteSystem(Numbering rows, const NodeSpace& columns, BlockMatrix matrix,
                                   const ConstVector& weights)
    : BlockSystem(std::move(rows), columns,
                  diagonalMatrix(weights, columns.ownedStarts(), columns.starts()), weights),
      isolated(columns.owned(), 0) {
  scaled = std::move(matrix);
  scaleBothSides(scaled, withGhostBlocks(diagonal.inverse, nodes));
}

void IndefiniteSystem::isolateSignChanges(const std::vector<double>& diagonalOfRow,
                                          const LocalElements* elements, int layers) {
  constexpr double kLargestShare = 0.5;  // more is no interface, but the nature of the problem
  std::vector<int> marks(nodes.owned(), 0);
  markOppositeNeighbours(*this, diagonalOfRow, marks);
  if (elements != nullptr) markOppositeElements(*elements, marks);
  for (int layer = 0; layer < layers; ++layer) {
    if (layer > 0) markNeighbours(*this, marks);
    const auto marked = static_cast<double>(std::count(marks.begin(), marks.end(), 1));
    if (nodes.comm().sum(marked - kLargestShare * nodes.owned()) >= 0) break;
    isolated = marks;
  }
  pivots_.reset();
}

const SafePivots& IndefiniteSystem::pivots() const {
  if (!pivots_) pivots_ = safePivots(scaled, isolated);
  return *pivots_;
}

BlockMatrix IndefiniteSystem::dividedByPivots() const {
  return timesBlockDiagonal(scaled, scaled.blocks, pivots().inverse, Side::left);
}

// Steps of Sinkhorn and Knopp, from a start that does not depend on the units of the unknowns.
Vector equilibratingWeights(const BlockMatrix& matrix, const NodeSpace& nodes,
                            const std::vector<double>& magnitudes) {
  constexpr double kWeak = 100;
  constexpr int kSteps = 2;
  std::vector<double> d = magnitudes;
  const auto squaresOverWeights = [&] {
    return weightedSquares(matrix, nodes, [&](std::size_t j) { return reciprocalOrZero(d[j]); });
  };
  std::vector<double> sums = squaresOverWeights();
  std::vector<bool> weak(d.size());
  for (std::size_t i = 0; i < d.size(); ++i) weak[i] = !(sums[i] < kWeak * d[i]);
  const bool anyWeak = nodes.comm().any(std::count(weak.begin(), weak.end(), true) > 0);
  if (anyWeak) replaceWeakWeights(matrix, nodes, weak, d);
  for (int step = 0; step < kSteps; ++step) {
    if (step > 0 || anyWeak) sums = squaresOverWeights();
    for (std::size_t i = 0; i < d.size(); ++i) d[i] = std::sqrt(d[i]) * std::sqrt(sums[i]);
  }
  return upload("weights", d);
}

BlockSystem withScaledMatrix(const BlockSystem& system, BlockMatrix scaled) {
  BlockSystem copy = system;
  copy.scaled = std::move(scaled);
  return copy;
}

}  // namespace MueLuAMGe
