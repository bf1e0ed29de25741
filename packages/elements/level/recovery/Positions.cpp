#include "elements/level/recovery/Positions.hpp"

#include <array>
#include <numeric>
#include <unordered_map>

#include "elements/level/ElementSamples.hpp"

namespace MueLuAMGe {
namespace {

using Position = std::array<double, 3>;

int indexIn(Indices list, int entry) {
  return static_cast<int>(std::find(list.begin(), list.end(), entry) - list.begin());
}

/// The shapes of a solid's elements. Nodes are the structure's points, followed by ghosts.
class ElementShapes {
 public:
  static constexpr int kMostNodes = 27;

  ElementShapes(const RowMap& map, const MatrixStructure& structure, const ElementSet& elements)
      : axes_(static_cast<int>(structure.vectors.size())), elements_(elements, map) {
    const Graph& points = structure.points;
    for (const int point : groupOfEach(points, map.size())) slots_.push_back({point, -1});
    for (int axis = 0; axis < axes_; ++axis) {
      for (const int row : points.entries) {
        if (structure.vectors[axis][row] != 0) slots_[row].axis = axis;
      }
    }
    const auto slotById = [&](int row) {
      const Slot slot = slots_[row];
      return std::array<GlobalIndex, 2>{map.ids[slot.axis < 0 ? row : points[slot.node][0]],
                                        slot.axis};
    };
    std::unordered_map<GlobalIndex, int> ghostOf;
    for (const auto& [id, axis] : map.valuesAt(elements_.remoteIds, slotById)) {
      const auto [ghost, isNew] = ghostOf.try_emplace(id, checkedIndex(ghostIds.size()));
      if (isNew) ghostIds.push_back(id);
      slots_.push_back({points.size() + ghost->second, static_cast<int>(axis)});
    }
    reserveLarge(nodes.entries, elements_.rows.entries.size() / axes_);
    for (int element = 0; element < elements_.rows.size(); nodes.closeRow(), ++element) {
      if (elements_.rows[element].size() > axes_ * kMostNodes) continue;
      for (const int row : elements_.rows[element]) {
        if (slots_[row].axis == 0) nodes.entries.push_back(slots_[row].node);
      }
    }
  }

  /// Finds `shape`, given the edge between two of the element's nodes, or its longest component.
  bool solve(int element, int from, int to, const Position& edge) {
    const int count = nodes[element].size();
    if (count <= axes_ || elements_.rows[element].size() != axes_ * count) return false;
    if (axes_ == 2) return solveFor<2>(count, element, from, to, edge);
    if (count == 4) return solveFor<3>(std::integral_constant<int, 4>(), element, from, to, edge);
    return solveFor<3>(count, element, from, to, edge);
  }

  /// The same at any scale.
  bool solve(int element) {
    return solve(element, 0, 1, {1, 0, 0}) || solve(element, 0, 1, {0, 1, 0}) ||
           (axes_ == 3 && solve(element, 0, 1, {0, 0, 1}));
  }

  [[gnu::always_inline]] void prefetchLists(int element) const {
    prefetch(nodes[element].first, nodes[element].last);
    prefetch(elements_.rows[element].first, elements_.rows[element].last);
    prefetch(&starts_(element), &starts_(element) + 1);
  }

  Graph nodes;                             ///< of each element
  std::vector<GlobalIndex> ghostIds;       ///< a row of each
  std::array<Position, kMostNodes> shape;  ///< the element's nodes, counted from `from`

 private:
  struct Slot {
    int node;
    int axis;
  };

  /// The energies of the rotations eₖ × x sum to a form in x with the blocks tr(Kᵢⱼ) I - Kᵢⱼᵀ.
  /// Without the node `from`, its one null vector is the shape. The known component comes last.
  template <int kAxes, class Count>
  bool solveFor(Count count, int element, int from, int to, const Position& edge) {
    constexpr double kNoEnergy = 1e-7;  // over the diagonal
    const int size = kAxes * (count - 1);
    const auto isShorter = [](double a, double b) { return std::abs(a) < std::abs(b); };
    const int known =
        std::max_element(edge.begin(), edge.begin() + kAxes, isShorter) - edge.begin();
    const auto placeOf = [&](int k, int axis) {
      const int node = k == from ? count - 1 : k == to ? count - 2 : k - (k > from) - (k > to);
      return kAxes * node + (axis + kAxes - 1 - known) % kAxes;
    };
    const Offset start = starts_(element);
    const auto owned = static_cast<Offset>(own_.size());
    const double* value = start < owned ? own_.data() + start : copied_.data() + (start - owned);
    prefetch(value, value + (starts_(element + 1) - start));

    const int stride = kAxes * count;
    double* given = given_.data();
    int places[kAxes * kMostNodes];
    bool isTaken[kAxes * kMostNodes] = {};
    double shifted = 0;  // the energy of a translation
    double trace = 0;
    for (int i = 0; i < stride; ++i) {
      const Slot slot = slots_[elements_.rows[element][i]];
      const int k = indexIn(nodes[element], slot.node);
      if (k == count || slot.axis < 0) return false;
      if (std::exchange(isTaken[places[i] = placeOf(k, slot.axis)], true)) return false;
      double sum = 0;
      for (int j = 0; j <= i; ++j)
        sum += given[places[i] * stride + places[j]] = given[places[j] * stride + places[i]] =
            *value++;
      shifted += 2 * sum - value[-1];
      trace += value[-1];
    }
    if (!(std::abs(shifted) < kNoEnergy * trace)) return false;

    double* form = form_.data();
    for (int i = 0; i < size; i += kAxes) {
      for (int j = i; j < size; j += kAxes) {
        double sum = 0;
        for (int a = 0; a < kAxes; ++a) sum += given[(i + a) * stride + j + a];
        for (int a = 0; a < kAxes; ++a) {
          for (int b = 0; b < kAxes; ++b)
            form[(i + a) * size + j + b] = (a == b ? sum : 0) - given[(i + b) * stride + j + a];
        }
      }
    }
    const double least = kNoEnergy * trace / stride;
    double x[kAxes * kMostNodes] = {};  // at first, the pivots' inverses
    for (int i = 0; i < size - 1; ++i) {
      if (!(form[i * size + i] > least)) return false;
      x[i] = 1 / form[i * size + i];
      for (int k = i + 1; k < size; ++k) {
        const double factor = x[i] * form[i * size + k];
        for (int j = k; j < size; ++j) form[k * size + j] -= factor * form[i * size + j];
      }
    }
    if (!(std::abs(form[size * size - 1]) < least)) return false;
    x[size - 1] = edge[known];
    for (int i = size - 2; i >= 0; --i)
      x[i] *= -std::inner_product(x + i + 1, x + size, form + i * size + i + 1, 0.0);
    for (int k = 0; k < count; ++k) {
      shape[k] = {};
      for (int axis = 0; axis < kAxes; ++axis) shape[k][axis] = x[placeOf(k, axis)];
    }
    return true;
  }

  int axes_;
  TouchingElements elements_;
  HostArray<const double> own_ = onHost(elements_.matrices.own);
  HostArray<const double> copied_ = onHost(elements_.matrices.copied);
  HostArray<const Offset> starts_ = onHost(elements_.matrices.starts);
  std::vector<Slot> slots_;  ///< of each row
  std::vector<double> given_ = std::vector<double>(9 * kMostNodes * kMostNodes);
  std::vector<double> form_ = given_;
};

struct Located {
  std::int64_t frame = 0;  ///< 0 if the position is unknown
  Position at{};
};

Position plusMultiple(const Position& x, double factor, const Position& y) {
  return {x[0] + factor * y[0], x[1] + factor * y[1], x[2] + factor * y[2]};
}

/// Walks breadth first over a rank's elements, and solves first those with many new nodes.
class ShapeWalk {
 public:
  ShapeWalk(ElementShapes& shapes, int count)
      : located(count),
        shapes_(shapes),
        nodes_(shapes.nodes),
        elementsOf_(transpose(nodes_, count)) {
    reserveLarge(queue_, nodes_.entries.size());
    reserveLarge(solved_, 4 * located.size());
    for (int element = 0; element < nodes_.size(); ++element)
      counts_.push_back({0, static_cast<std::int16_t>(nodes_[element].size())});
    for (int seed = 0; seed < nodes_.size(); ++seed) {
      if (counts_[seed].placed > 0 || !shapes.solve(seed)) continue;
      queue_.clear();
      place(seed, {});
      // Three passes through the queue, each of which waits for those before it.
      for (std::size_t first = 0, second = 0, third = 0; third < queue_.size();) {
        if (first < queue_.size()) {
          constexpr std::size_t kAhead = 32;
          const int coming = queue_[std::min(first + kAhead, queue_.size() - 1)].element;
          if (bringsMany(coming)) shapes.prefetchLists(coming);
          if (const Step step = queue_[first++]; bringsMany(step.element)) grow(step);
        } else if (second < first) {
          grow(queue_[second++]);
        } else {
          attach(queue_[third++]);
        }
      }
      frames.closeRow();
    }
  }

  std::vector<Located> located;
  Graph frames;  ///< the nodes of each

 private:
  struct Counts {
    std::int16_t placed;
    std::int16_t missing;  ///< at most 0 once the element has been tried
  };
  struct Step {
    int element;
    int corner;  ///< its node in solved_
  };
  struct Corner {
    Position at;
    int node;
    Interval shape;  ///< all corners of its element
  };

  bool bringsMany(int element) const { return counts_[element].missing >= counts_[element].placed; }

  void place(int element, Position origin) {
    const Indices nodes = nodes_[element];
    const int first = checkedIndex(solved_.size());
    for (int k = 0; k < nodes.size(); ++k) {
      solved_.push_back({shapes_.shape[k], nodes[k], {first, first + nodes.size()}});
      if (located[nodes[k]].frame != 0) continue;
      located[nodes[k]] = {frames.size() + 1, plusMultiple(origin, 1, shapes_.shape[k])};
      frames.entries.push_back(nodes[k]);
      for (const int other : elementsOf_[nodes[k]]) {
        Counts& counts = counts_[other];
        --counts.missing;
        if (++counts.placed > 1 && counts.missing > 0) queue_.push_back({other, first + k});
      }
    }
  }

  /// Solves the element if it has both nodes, and they are in this frame.
  void extend(int element, int from, int to, const Position& edge) {
    const Indices nodes = nodes_[element];
    const int end = indexIn(nodes, to);
    if (end == nodes.size() || from == to || located[to].frame != frames.size() + 1) return;
    counts_[element].missing = 0;
    for (const int node : nodes) prefetch(elementsOf_[node].first, elementsOf_[node].last);
    if (shapes_.solve(element, indexIn(nodes, from), end, edge)) place(element, located[from].at);
  }

  /// Edges come from the shape that placed the node. With differences of positions, errors would
  /// grow exponentially.
  void grow(Step step) {
    if (counts_[step.element].missing <= 0) return;
    const Corner from = solved_[step.corner];
    for (int k = from.shape.first; k < from.shape.last && counts_[step.element].missing > 0; ++k)
      extend(step.element, from.node, solved_[k].node, plusMultiple(solved_[k].at, -1, from.at));
  }

  /// For the few elements that share no edge with such a shape.
  void attach(Step step) {
    if (counts_[step.element].missing <= 0) return;
    const int from = solved_[step.corner].node;
    for (const int to : nodes_[step.element]) {
      if (counts_[step.element].missing > 0)
        extend(step.element, from, to, plusMultiple(located[to].at, -1, located[from].at));
    }
  }

  ElementShapes& shapes_;
  const Graph& nodes_;
  Graph elementsOf_;
  std::vector<Counts> counts_;  ///< of each element's nodes
  std::vector<Step> queue_;
  std::vector<Corner> solved_;
};

/// Moves a frame's nodes into the highest frame that the owners of its ghosts have, if that is
/// higher.
bool joinFrame(Indices nodes, const std::vector<Located>& ghosts, std::vector<Located>& located) {
  const int owned = checkedIndex(located.size() - ghosts.size());
  std::int64_t frame = 0;
  for (const int node : nodes)
    frame = std::max(frame, node < owned ? 0 : ghosts[node - owned].frame);
  if (frame <= located[nodes[0]].frame) return false;
  int anchor = -1;
  double product = 0;
  double square = 0;
  for (const int node : nodes) {
    if (node < owned || ghosts[node - owned].frame != frame) continue;
    if (anchor < 0) anchor = node;
    const Position here = plusMultiple(located[node].at, -1, located[anchor].at);
    const Position there = plusMultiple(ghosts[node - owned].at, -1, ghosts[anchor - owned].at);
    product = std::inner_product(here.begin(), here.end(), there.begin(), product);
    square = std::inner_product(here.begin(), here.end(), here.begin(), square);
  }
  if (square == 0) return false;
  const double scale = product / square;
  const Position shift = plusMultiple(ghosts[anchor - owned].at, -scale, located[anchor].at);
  for (const int node : nodes)
    located[node] = {frame, plusMultiple(shift, scale, located[node].at)};
  return true;
}

/// The largest frame of each body spreads from rank to rank.
std::vector<Located> locateRows(const RowMap& map, const Graph& points, ElementShapes shapes) {
  ShapeWalk walk(shapes, checkedIndex(points.size() + shapes.ghostIds.size()));
  const Graph& frames = walk.frames;
  const std::int64_t first = map.comm.sumBefore(frames.size());
  for (int k = 0; k < frames.size(); ++k) {
    for (const int node : frames[k])
      walk.located[node].frame = (std::int64_t{frames[k].size()} << 32) + first + k;
  }
  const std::vector<int> pointOf = groupOfEach(points, map.size());
  const auto ofRow = [&](int row) {
    return pointOf[row] < 0 ? Located() : walk.located[pointOf[row]];
  };
  for (bool moved = true; map.comm.any(std::exchange(moved, false));) {
    const std::vector<Located> ghosts = map.valuesAt(shapes.ghostIds, ofRow);
    for (int k = 0; k < frames.size(); ++k) moved |= joinFrame(frames[k], ghosts, walk.located);
  }
  return map.valuesAt(map.ids, ofRow);
}

/// Gives rows without a position the mean of their neighbours'. Returns whether any got one.
bool fillFromNeighbours(const SparseRows& matrix, std::vector<Located>& located) {
  std::vector<int> rows;
  std::vector<GlobalIndex> ids;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (located[row].frame != 0) continue;
    rows.push_back(row);
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      ids.push_back(matrix.columnIds[matrix.columns[k]]);
  }
  const auto neighbours = matrix.rows.valuesAt(ids, [&](int row) { return located[row]; });
  auto next = neighbours.begin();
  bool filled = false;
  for (const int row : rows) {
    Located& mean = located[row];
    int count = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k, ++next) {
      if (next->frame == 0) continue;
      mean = {next->frame,
              plusMultiple(mean.at, 1.0 / ++count, plusMultiple(next->at, -1, mean.at))};
      filled = true;
    }
  }
  return matrix.rows.comm.any(filled);
}

/// Whether the matrix couples frames in more than a few rows, as where springs tie two bodies.
bool couplesFrames(const SparseRows& matrix, const std::vector<Located>& located) {
  constexpr double kFew = 1e-3;
  const Communicator& comm = matrix.rows.comm;
  const auto frames =
      matrix.rows.valuesAt(matrix.columnIds, [&](int row) { return located[row].frame; });
  std::int64_t seen = 0;
  const auto isOther = [&](std::int64_t frame) {
    return frame != 0 && frame != (seen = seen != 0 ? seen : frame);
  };
  if (!comm.any(std::any_of(frames.begin(), frames.end(), isOther))) return false;
  double coupled = 0;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    seen = 0;
    coupled +=
        std::any_of(matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1],
                    [&](int column) { return isOther(frames[column]); });
  }
  return comm.sum(coupled - kFew * matrix.rows.size()) > 0;
}

}  // namespace

HostVectors recoverPositions(const SparseRows& matrix, const MatrixStructure& structure,
                             const ElementSet& elements) {
  const RowMap& map = matrix.rows;
  ElementShapes sample(map, structure, sampledElements(elements));
  double votes = 0;
  for (int element = 0; element < sample.nodes.size(); ++element) {
    if (sample.nodes[element].size() > 0) votes += sample.solve(element) ? 1 : -1;
  }
  if (map.comm.sum(votes) <= 0) return {};

  std::vector<Located> located = locateRows(map, structure.points, {map, structure, elements});
  constexpr int kLayers = 3;
  for (int layer = 0; layer < kLayers && fillFromNeighbours(matrix, located);) ++layer;
  if (couplesFrames(matrix, located)) return {};
  HostVectors positions(structure.vectors.size(), std::vector<double>(map.size()));
  for (std::size_t axis = 0; axis < positions.size(); ++axis) {
    for (int row = 0; row < map.size(); ++row) positions[axis][row] = located[row].at[axis];
  }
  return positions;
}

}  // namespace MueLuAMGe
