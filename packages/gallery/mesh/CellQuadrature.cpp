#include "gallery/mesh/CellQuadrature.hpp"

#include <cmath>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

using Frame = std::array<Point, 3>;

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
Point orientation(const Frame& frame, double determinant, int dimension) {
  if (dimension == 3) return {determinant, 0, 0};
  return dimension == 2 ? frame[2] : frame[0];
}

}  // namespace

void CellQuadrature::moveTo(const Mesh& mesh, const Cell& cell) {
  const auto [place, isNew] = references_.try_emplace(cell.type);
  if (isNew) place->second = tabulate(*cell.type);
  reference_ = &place->second;
  nodes_ = cell.type->nodes;
  weights_ = reference_->weights;
  gradients_.assign(reference_->gradients.size(), Point{});

  constexpr double kFlat = 1e-14;
  Point firstOrientation{};
  for (int q = 0, first = 0; q < points(); ++q, first += nodes_) {
    const Point* given = &reference_->gradients[first];
    const Frame j = jacobianColumns(mesh, cell, given);
    const Frame adjugate{cross(j[1], j[2]), cross(j[2], j[0]), cross(j[0], j[1])};
    const double determinant = dot(j[0], adjugate[0]);
    weights_[q] *= std::abs(determinant);
    if (!mesh.isBody(cell)) continue;

    const Point side = orientation(j, determinant, mesh.dimension);
    if (q == 0) firstOrientation = side;
    if (!(std::abs(determinant) > kFlat * length(j[0]) * length(j[1]) * length(j[2])) ||
        dot(normalized(side), firstOrientation) <= 0) {
      throw InputError("cell " + std::to_string(cell.tag) + " (" + std::string(cell.type->name) +
                       ") is flat or folds over itself; refine or optimize the mesh");
    }
    for (int i = 0; i < nodes_; ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        const Point column{adjugate[0][axis], adjugate[1][axis], adjugate[2][axis]};
        gradients_[first + i][axis] = dot(given[i], column) / determinant;
      }
    }
  }
}

}  // namespace MueLuAMGe
