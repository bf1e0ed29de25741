#include "elements/level/recovery/Ties.hpp"

#include <algorithm>
#include <cmath>

#include "elements/tuning/Tuning.hpp"
#include "kernels/elements/SpringElements.hpp"
#include "parallel/RowExchange.hpp"

// Where A is nearly k GᵀG, the rows R of a point give the element Rᵀ D⁻¹ R, with D its diagonal
// block. That strains nothing that the ties allow, and over all points sums to a few times A at
// most, so the ties themselves need not be told apart.

namespace MueLuAMGe {
namespace {

/// A level's blocks on the host.
class HostBlocks {
 public:
  explicit HostBlocks(const BlockSystem& system)
      : a_(system.scaled),
        factor_(withGhostBlocks(system.diagonal.factor, system.nodes)),
        starts_(blockStartsOf(a_)),
        values_(onHost(a_.values)),
        factors_(onHost(factor_.values)) {}

  /// Entry (i, j) of L_p⁻¹ A_pq, for the block of that number in the row of p.
  double halfScaled(int p, int block, int i, int j) const {
    const int q = a_.blocks.entries[block];
    double sum = 0;
    for (int k = 0; k <= j; ++k)
      sum += values_(starts_[block] + Offset{k} * a_.height(p) + i) * l(q, j, k);
    return sum;
  }

  std::vector<double> unscaled(int p, int block) const {
    std::vector<double> entries(starts_[block + 1] - starts_[block], 0.0);
    for (int e = 0, height = a_.height(p); e < static_cast<int>(entries.size()); ++e) {
      for (int k = 0; k <= e % height; ++k)
        entries[e] += l(p, e % height, k) * halfScaled(p, block, k, e / height);
    }
    return entries;
  }

  Offset startOf(int block) const { return starts_[block]; }

 private:
  double l(int node, int i, int j) const {
    return factors_(factor_.panelStarts[node] + Offset{j} * factor_.height(node) + i);
  }

  const BlockMatrix& a_;
  BlockMatrix factor_;
  std::vector<Offset> starts_;
  HostArray<const double> values_;
  HostArray<const double> factors_;
};

double normOf(const std::vector<double>& block) { return std::sqrt(hostDot(block, block)); }

/// Of a point that is far stiffer than a neighbour, that neighbour's diagonal; else 0.
double softBeside(int p, const Graph& blocks, const std::vector<double>& sizes) {
  double softest = sizes[p];
  for (const int q : blocks[p]) softest = sizes[q] > 0 ? std::min(softest, sizes[q]) : softest;
  return sizes[p] * sizes[p] > Tuning::Recovery::kJumpAtTies * softest * softest ? softest * softest
                                                                                 : 0;
}

/// A penalty couples its points by multiples of one block, which no elastic cell does.
bool isPenalized(int p, const BlockMatrix& a, const HostBlocks& blocks) {
  std::vector<double> own;
  std::vector<double> largest;
  for (int b = a.blocks.starts[p]; b < a.blocks.starts[p + 1]; ++b) {
    std::vector<double> block = blocks.unscaled(p, b);
    std::vector<double>& kept = a.blocks.entries[b] == p ? own : largest;
    if (normOf(block) > normOf(kept)) kept = std::move(block);
  }
  return own.size() == largest.size() &&
         std::abs(hostDot(own, largest)) >
             Tuning::Recovery::kCosineAtTies * normOf(own) * normOf(largest);
}

/// In a scalar problem all blocks are alike. There, a penalty shows in a point that is drawn to
/// others which repel each other as much; it and its neighbours keep their `soft`. Collective.
void keepScalarTies(const BlockSystem& system, const std::vector<double>& sizes,
                    std::vector<double>& soft) {
  NodeSpace columns = system.nodes;
  const BlockMatrix a = withGhostRows(system.scaled, system.nodes, columns);
  const HostArray<const double> values = onHost(a.values);
  const std::vector<int>& column = a.blocks.entries;
  std::vector<int> isDrawn(soft.size(), 0);
  for (int p = 0; p < static_cast<int>(soft.size()); ++p) {
    if (soft[p] == 0) continue;
    const auto pull = [&](int b) { return -values(b) * sizes[p] * sizes[column[b]]; };
    std::vector<int> stiff;
    for (int b = a.blocks.starts[p]; b < a.blocks.starts[p + 1]; ++b) {
      if (column[b] != p && std::abs(pull(b)) > soft[p]) stiff.push_back(b);
    }
    if (stiff.size() < 2) continue;
    const int first = *std::max_element(stiff.begin(), stiff.end(),
                                        [&](int b, int c) { return pull(b) < pull(c); });
    const Indices row = a.blocks[column[first]];
    isDrawn[p] = std::all_of(stiff.begin(), stiff.end(), [&](int b) {
      const int* between = std::find(row.begin(), row.end(), column[b]);
      return pull(b) > 0 && between != row.end() &&
             values(between - column.data()) >
                 Tuning::Recovery::kCosineAtTies * values(first) * values(b);
    });
  }
  isDrawn = withGhostNodes(system.nodes, std::move(isDrawn));
  for (int p = 0; p < static_cast<int>(soft.size()); ++p) {
    if (std::none_of(a.blocks[p].begin(), a.blocks[p].end(), [&](int q) { return isDrawn[q]; }))
      soft[p] = 0;
  }
}

/// The element of a point's rows on some of its blocks, without what would strain the vectors.
void appendTie(int p, const std::vector<int>& chosen, const BlockSystem& system,
               const HostBlocks& blocks, const HostVectors& vectors, Ties& ties) {
  const NodeSpace& space = system.nodes;
  HostVectors rows(space.sizeOf(p));
  HostVectors motions(vectors.size());
  for (const int b : chosen) {
    const int q = ties.nodes.entries.emplace_back(system.scaled.blocks.entries[b]);
    for (int j = 0; j < space.sizeOf(q); ++j) {
      for (int i = 0; i < space.sizeOf(p); ++i) rows[i].push_back(blocks.halfScaled(p, b, i, j));
      for (std::size_t v = 0; v < vectors.size(); ++v)
        motions[v].push_back(vectors[v][space.starts()[q] + j]);
    }
  }
  ties.nodes.closeRow();
  for (const std::vector<double>& motion : orthonormalBasis(std::move(motions))) {
    for (std::vector<double>& row : rows) subtractMultiple(hostDot(row, motion), motion, row);
  }
  for (std::size_t i = 0; i < rows[0].size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double& entry = ties.values.emplace_back();
      for (const std::vector<double>& row : rows) entry += row[i] * row[j] / 2;
    }
  }
}

}  // namespace

Ties findTies(const BlockSystem& system, const std::vector<double>& sizes,
              const HostVectors& vectors) {
  const BlockMatrix& a = system.scaled;
  const NodeSpace& space = system.nodes;
  Ties ties{{}, {}, a};
  std::vector<double> soft(space.owned(), 0.0);
  for (int p = 0; p < space.owned(); ++p) soft[p] = softBeside(p, a.blocks, sizes);
  const auto anyIsLeft = [&] {
    return space.comm().any(std::any_of(soft.begin(), soft.end(), [](double s) { return s > 0; }));
  };
  if (!anyIsLeft()) return ties;
  const bool isScalar = vectors.size() == 1 && !space.comm().any(!a.hasUnitRows());
  if (isScalar) keepScalarTies(system, sizes, soft);
  if (!anyIsLeft()) return ties;
  const HostBlocks blocks(system);
  for (int p = 0; !isScalar && p < space.owned(); ++p)
    soft[p] *= soft[p] > 0 && a.height(p) > 1 && isPenalized(p, a, blocks) ? 1 : 0;
  if (!anyIsLeft()) return ties;

  soft = withGhostNodes(space, std::move(soft));
  std::vector<double> rest = download(a.values);
  for (int p = 0; p < space.owned(); ++p) {
    std::vector<int> stiff;
    for (int b = a.blocks.starts[p]; b < a.blocks.starts[p + 1]; ++b) {
      const int q = a.blocks.entries[b];
      const double cell = std::max(soft[p], soft[q]);
      if (cell == 0 || normOf(blocks.unscaled(p, b)) <= cell) continue;
      stiff.push_back(b);
      if (q == p) continue;
      std::fill(&rest[blocks.startOf(b)], rest.data() + blocks.startOf(b + 1), 0.0);
      if (!isScalar || vectors[0][p] == 0) continue;
      // Scalar springs would take what the row's sum gains for a support.
      const int* own = std::find(a.blocks[p].begin(), a.blocks[p].end(), p);
      rest[own - a.blocks.entries.data()] +=
          blocks.halfScaled(p, b, 0, 0) * vectors[0][q] / (vectors[0][p] * sizes[p]);
    }
    // The ties of a hub are in the elements of those that hang on it.
    if (soft[p] > 0 && stiff.size() > 1 && stiff.size() <= Tuning::Recovery::kMostTiedPoints)
      appendTie(p, stiff, system, blocks, vectors, ties);
  }
  ties.rest.values = upload("couplings but ties", rest);
  return ties;
}

}  // namespace MueLuAMGe
