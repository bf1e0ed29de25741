#include "elements/level/recovery/MatrixStructure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "elements/level/recovery/Points.hpp"
#include "elements/level/recovery/RowSample.hpp"
#include "elements/tuning/Tuning.hpp"
#include "kernels/elements/SpringElements.hpp"

namespace MueLuAMGe {
namespace {

using Tuning::Recovery::kSlackOfRotations;
using Tuning::Recovery::kSmallDefect;

int findBlockSize(const RowSample& sample) {
  int size = kMostSpringVectors;
  while (size > 1 && !sample.hasBlocksOf(size)) --size;
  return size;
}

/// A constant for each place in a point.
HostVectors componentsOf(const Graph& points, int size) {
  HostVectors constants(size, std::vector<double>(points.entries.size(), 0.0));
  for (int point = 0; point < points.size(); ++point) {
    for (int k = 0; k < points[point].size(); ++k) constants[k % size][points[point][k]] = 1;
  }
  return constants;
}

HostVectors componentsOf(const RowMap& rows, GlobalIndex firstId, int size) {
  HostVectors constants(size, std::vector<double>(rows.size(), 0.0));
  for (int row = 0; row < rows.size(); ++row) constants[(rows.ids[row] - firstId) % size][row] = 1;
  return constants;
}

class StructureFinder {
 public:
  StructureFinder(const SparseRows& matrix, const std::vector<bool>& fixed)
      : matrix_(matrix), comm_(matrix.rows.comm), fixed_(fixed), sample_(matrix, fixed) {}

  MatrixStructure find(MatrixHints hints) {
    found_.vectors = std::move(hints.nullspace);
    if (hints.equations > 1) useBlocks(hints.equations);
    if (hints.equations > 1 && found_.vectors.empty()) {
      replaceVectors(componentsOf(matrix_.rows, sample_.firstId(), hints.equations));
    } else if (hints.equations <= 1 && saysNothing(found_.vectors)) {
      guessComponents();
    }
    if (areComponents(found_.vectors)) addRotations(positionsOfRows(hints.coordinates));
    found_.lacksRotations = areComponents(found_.vectors);
    if (found_.lacksRotations && hints.coordinates.empty() && !hints.hasElements) {
      found_.warnings.push_back(
          "the matrix has " + std::to_string(found_.vectors.size()) +
          " unknowns to a node, but neither elements nor coordinates; if it is a structure, its "
          "rotations are then unknown, which can take many times the iterations; give the "
          "elements, the coordinates, or the rigid motions as the null space");
    }

    const auto count = static_cast<int>(found_.vectors.size());
    found_.suitsSprings = std::max(count, found_.blockSize) <= kMostSpringVectors &&
                          count >= found_.blockSize && nearlyNull(found_.vectors) == count;
    if (found_.suitsSprings && found_.blockSize == 1) guessPoints();
    return std::move(found_);
  }

  MatrixStructure withRotations(MatrixStructure structure, const HostVectors& positions) {
    found_ = std::move(structure);
    addRotations(positionsOfRows(positions));
    found_.lacksRotations = found_.vectors.size() == positions.size();
    return std::move(found_);
  }

 private:
  void useBlocks(int size) {
    found_.blockSize = size;
    found_.points = blocksOfRows(matrix_.rows, fixed_, sample_.firstId(), size);
  }

  void replaceVectors(HostVectors vectors) {
    found_.vectors = std::move(vectors);
    found_.vectorsAreNew = true;
  }

  int nearlyNull(const HostVectors& vectors) const {
    return static_cast<int>(std::count_if(vectors.begin(), vectors.end(), [&](const auto& vector) {
      return sample_.defectOf(vector) < kSmallDefect;
    }));
  }

  /// One constant is what a caller passes who knows no better.
  bool saysNothing(const HostVectors& vectors) const {
    if (vectors.size() != 1) return vectors.empty();
    const std::vector<double>& x = vectors[0];
    return !comm_.any(std::any_of(x.begin(), x.end(), [&](double entry) { return entry != x[0]; }));
  }

  /// Whether each row is in one vector at most, so that none of them is a rotation.
  bool areComponents(const HostVectors& vectors) const {
    bool overlap = false;
    for (int row = 0; vectors.size() > 1 && row < matrix_.rows.size() && !overlap; ++row) {
      overlap = std::count_if(vectors.begin(), vectors.end(),
                              [&](const auto& vector) { return vector[row] != 0; }) > 1;
    }
    return vectors.size() > 1 && !comm_.any(overlap);
  }

  /// In a scalar problem, no constant on a part of each block is nearly null.
  void guessComponents() {
    const Graph twins = sample_.hasTwinRows() ? twinRows(matrix_, fixed_) : Graph();
    const int twinSize = usualSize(twins, comm_);
    for (int size = kMostSpringVectors; size > 1; --size) {
      if (size != twinSize && !sample_.hasBlocksOf(size)) continue;
      HostVectors constants = size == twinSize
                                  ? componentsOf(twins, size)
                                  : componentsOf(matrix_.rows, sample_.firstId(), size);
      if (nearlyNull(constants) == 0) continue;
      if (size != twinSize) useBlocks(size);
      replaceVectors(std::move(constants));
      return;
    }
    if (found_.vectors.empty()) found_.vectors.emplace_back(matrix_.rows.size(), 1.0);
    if (nearlyNull(found_.vectors) == 0 && sample_.mixesUnits()) guessUnequalNodes();
  }

  /// A frame or shell that has lost both its zeros and its fixed unknowns.
  void guessUnequalNodes() {
    constexpr int kDisplacements = 3;
    Graph runs = runsOfRows(matrix_, kMostSpringVectors);
    HostVectors constants = componentsOf(runs, kMostSpringVectors);
    if (nearlyNull(constants) < kDisplacements) return;
    found_.blockSize = kMostSpringVectors;
    found_.points = std::move(runs);
    replaceVectors(std::move(constants));
  }

  /// Twin rows allow for eliminated unknowns, and blocks for zeros that were left out.
  void guessPoints() {
    if (found_.vectors.size() == 1) {
      found_.points = diagonalGraph(matrix_.rows.size());
      return;
    }
    found_.points = splitIntoPoints(twinRows(matrix_, fixed_), found_.vectors);
    const int size = findBlockSize(sample_);
    if (size == 1 || size > static_cast<int>(found_.vectors.size())) return;
    const auto isFree = [&](int row) { return !fixed_[row]; };
    double free = 0;
    double whole = 0;
    for (int point = 0; point < found_.points.size(); ++point) {
      const Indices rows = found_.points[point];
      free += static_cast<double>(std::count_if(rows.begin(), rows.end(), isFree));
      whole += rows.size() >= size ? rows.size() : 0;
    }
    if (comm_.sum(whole) < Tuning::Recovery::kNearlyWhole * comm_.sum(free)) useBlocks(size);
  }

  /// Counted from their mean. Empty, with a warning, if the coordinates are of no use.
  HostVectors positionsOfRows(const HostVectors& coordinates) {
    if (coordinates.empty()) return {};
    const auto rows = static_cast<std::size_t>(matrix_.rows.size());
    const std::vector<double> counts =
        comm_.sum({static_cast<double>(rows), static_cast<double>(coordinates[0].size())});
    const auto each = static_cast<std::size_t>(counts[0] / std::max(1.0, counts[1]));
    if (comm_.any(each * coordinates[0].size() != rows)) {
      found_.warnings.emplace_back(
          "the coordinates are ignored, as they do not fit the rows; give each rank a row of them "
          "for each of its nodes, or for each of its unknowns");
      return {};
    }
    HostVectors positions;
    for (const std::vector<double>& axis : coordinates) {
      const double mean = comm_.sum(std::accumulate(axis.begin(), axis.end(), 0.0)) / counts[1];
      if (!std::isfinite(mean)) {
        found_.warnings.emplace_back("the coordinates are ignored, as they have NaN or Inf");
        return {};
      }
      std::vector<double>& position = positions.emplace_back(rows);
      for (std::size_t row = 0; row < rows; ++row) position[row] = axis[row / each] - mean;
    }
    return positions;
  }

  /// The rigid motions of a solid, or of a structure whose rotations follow its displacements.
  HostVectors rigidMotions(const HostVectors& positions) const {
    const HostVectors& components = found_.vectors;
    const std::size_t axes = std::min(positions.size(), components.size());
    const std::size_t turns = axes * (axes - 1) / 2;
    const bool hasRotations = components.size() == axes + turns;
    if (turns == 0 || axes > 3 || (!hasRotations && components.size() != axes)) return {};
    const auto unit = [&](std::size_t k, int row) { return components[k][row] != 0 ? 1.0 : 0.0; };
    HostVectors motions(axes + turns, std::vector<double>(matrix_.rows.size()));
    for (int row = 0; row < matrix_.rows.size(); ++row) {
      for (std::size_t k = 0; k < axes; ++k) motions[k][row] = unit(k, row);
      for (std::size_t k = 0; k < turns; ++k) {
        const std::size_t from = axes == 2 ? 0 : (k + 1) % 3;  // it turns this axis into the next
        const std::size_t to = (from + 1) % axes;
        motions[axes + k][row] = unit(to, row) * positions[from][row] -
                                 unit(from, row) * positions[to][row] +
                                 (hasRotations ? unit(axes + k, row) : 0);
      }
    }
    return motions;
  }

  /// Wrong rotations have a defect of about a cell's size over the body's, so they must be as good
  /// as the translations.
  void addRotations(const HostVectors& positions) {
    constexpr double kFewDigits = 1e-5;
    HostVectors motions = positions.empty() ? HostVectors() : rigidMotions(positions);
    if (motions.empty()) return;
    const std::size_t axes = motions.size() == kMostSpringVectors ? 3 : 2;
    double defects[2] = {kFewDigits / kSlackOfRotations, 0};  // of translations and rotations
    for (std::size_t k = 0; k < motions.size(); ++k) {
      double& worst = defects[k < axes ? 0 : 1];
      worst = std::max(worst, sample_.defectOf(motions[k]));
    }
    if (defects[0] < kSmallDefect && defects[1] <= kSlackOfRotations * defects[0])
      replaceVectors(std::move(motions));
  }

  const SparseRows& matrix_;
  const Communicator& comm_;
  const std::vector<bool>& fixed_;
  RowSample sample_;
  MatrixStructure found_;
};

}  // namespace

MatrixStructure findStructure(const SparseRows& matrix, const std::vector<bool>& fixed,
                              MatrixHints hints) {
  return StructureFinder(matrix, fixed).find(std::move(hints));
}

void addRotations(const SparseRows& matrix, const std::vector<bool>& fixed,
                  const HostVectors& positions, MatrixStructure& structure) {
  if (positions.empty()) return;
  structure = StructureFinder(matrix, fixed).withRotations(std::move(structure), positions);
}

}  // namespace MueLuAMGe
