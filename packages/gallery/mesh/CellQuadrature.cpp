#include "gallery/mesh/CellQuadrature.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

using Frame = std::array<Point, 3>;

constexpr double kFlat = 1e-14;
/// How far the Jacobian may fall below zero, as a share of its mean. A node at the very end of its
/// edge gives up to 0.4 in the usual quadratic cells, and two nodes in the wrong order 0.56 or
/// more.
constexpr double kDeepestFold = 0.5;

Point normalized(const Point& a) {
  const double size = length(a);
  return size > 0 ? Point{a[0] / size, a[1] / size, a[2] / size} : a;
}

/// The columns of the Jacobian, completed by unit normals so that it is square in any dimension.
Frame jacobianColumns(const Mesh& mesh, const Cell& cell, const Point* gradients) {
  Frame frame{};
  const std::size_t* nodes = mesh.nodes(cell);
  for (int i = 1; i < cell.type->nodes; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      // Differences keep their digits in a mesh that lies far from the origin.
      const double offset = mesh.points[nodes[i]][axis] - mesh.points[nodes[0]][axis];
      for (int d = 0; d < 3; ++d) frame[d][axis] += offset * gradients[i][d];
    }
  }
  if (cell.type->dimension < 1) frame[0] = {1, 0, 0};
  if (cell.type->dimension < 2) {
    const bool isAlongZ = std::abs(frame[0][2]) > length(frame[0]) / 2;
    frame[1] = normalized(cross(isAlongZ ? Point{1, 0, 0} : Point{0, 0, 1}, frame[0]));
  }
  if (cell.type->dimension < 3) frame[2] = normalized(cross(frame[0], frame[1]));
  return frame;
}

/// Flips where a cell folds over. Either orientation is fine as long as a cell keeps to one.
Point orientation(const Frame& frame, int dimension) {
  if (dimension == 3) return {dot(frame[0], cross(frame[1], frame[2])), 0, 0};
  return dimension == 2 ? cross(frame[0], frame[1]) : frame[0];
}

/// Of Wilson's mode 1 - x^2 along an axis of the reference cell, but for a factor.
Point gradientOfMode(const Point& point, int axis) {
  Point gradient{};
  gradient[axis] = point[axis];
  return gradient;
}

}  // namespace

void CellQuadrature::moveTo(const Mesh& mesh, const Cell& cell) {
  const auto [place, isNew] = references_.try_emplace(cell.type);
  if (isNew) place->second = tabulate(*cell.type);
  reference_ = &place->second;
  const int dimension = cell.type->dimension;
  nodes_ = cell.type->nodes;
  functions_ = nodes_ + (cell.formulation.hasIncompatibleModes ? dimension : 0);
  weights_ = reference_->weights;
  gradients_.assign(weights_.size() * functions_, Point{});

  jacobians_.resize(weights_.size());
  Point meanOrientation{};
  for (int q = 0; q < points(); ++q) {
    jacobians_[q] = jacobianColumns(mesh, cell, &reference_->gradients[q * nodes_]);
    addMultiple(meanOrientation, weights_[q], orientation(jacobians_[q], dimension));
  }
  bool isFlat = false;
  double volume = 0;
  double referenceVolume = 0;
  double lowest = 0;
  for (int q = 0; q < points(); ++q) {
    const Frame& j = jacobians_[q];
    const Frame adjugate{cross(j[1], j[2]), cross(j[2], j[0]), cross(j[0], j[1])};
    const double determinant = dot(j[0], adjugate[0]);
    const bool isUpright = dot(orientation(j, dimension), meanOrientation) > 0;
    const double stretch = isUpright ? std::abs(determinant) : -std::abs(determinant);
    lowest = std::min(lowest, stretch);
    referenceVolume += weights_[q];
    weights_[q] *= stretch;
    volume += weights_[q];
    isFlat =
        isFlat || !(std::abs(determinant) > kFlat * length(j[0]) * length(j[1]) * length(j[2]));
    const double inverse = 1 / determinant;
    for (int i = 0; mesh.isBody(cell) && i < functions_; ++i) {
      const Point given = i < nodes_ ? reference_->gradients[q * nodes_ + i]
                                     : gradientOfMode(reference_->points[q], i - nodes_);
      for (int d = 0; d < 3; ++d) {
        addMultiple(gradients_[q * functions_ + i], given[d] * inverse, adjugate[d]);
      }
    }
  }
  isFolded_ = lowest < 0;
  if (!mesh.isBody(cell)) return;
  if (isFlat || -lowest > (cell.type->order > 1 ? kDeepestFold * volume / referenceVolume : 0)) {
    throw InputError("cell " + std::to_string(cell.tag) + " (" + std::string(cell.type->name) +
                     ") is flat or folds over itself; refine or optimize the mesh");
  }
  if (isFolded_ || functions_ > nodes_) keepPatchTest(volume);
}

Point CellQuadrature::integralOfGradient(int function) const {
  Point sum{};
  for (int q = 0; q < points(); ++q) addMultiple(sum, weights_[q], gradient(q, function));
  return sum;
}

// Negative weights could make the matrix indefinite, so they go. A constant stress then stays in
// balance if each node's gradient keeps its integral, and that of each mode has none.
void CellQuadrature::keepPatchTest(double volume) {
  std::vector<Point> missing(functions_);
  for (int i = 0; i < nodes_; ++i) missing[i] = integralOfGradient(i);
  double upright = 0;
  for (const double weight : weights_) upright += std::max(weight, 0.0);
  for (double& weight : weights_) weight = std::max(weight, 0.0) * volume / upright;
  for (int i = 0; i < functions_; ++i) {
    addMultiple(missing[i], -1, integralOfGradient(i));
    for (int q = 0; q < points(); ++q) {
      addMultiple(gradients_[q * functions_ + i], 1 / volume, missing[i]);
    }
  }
}

}  // namespace MueLuAMGe
