#pragma once

// Diffusion and elasticity on boxes: the building blocks of the model problems. Kokkos must be
// initialized.

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "problem/Problem.hpp"

namespace MueLuAMGe::Gallery {

// In two dimensions the third entries are 0 or unused.
using Index = std::array<int, 3>;
using Point = std::array<double, 3>;
using Tensor = std::array<Point, 3>;

/// Faces of a box, combined with |.
enum Face : unsigned {
  kNoFace = 0,
  kLowX = 1,
  kHighX = 2,
  kLowY = 4,
  kHighY = 8,
  kLowZ = 16,
  kHighZ = 32,
  kAllFaces = 63
};

/// A mesh of a box with a corner at the origin. Nodes are numbered with the last axis running
/// fastest, and unknowns node by node. The load is standard normal noise.
struct Box {
  explicit Box(std::vector<int> cellCounts, unsigned fixedFaces = kNoFace)
      : cells(std::move(cellCounts)), eliminated(fixedFaces) {}

  std::vector<int> cells;  ///< along each of 2 or 3 axes
  unsigned eliminated;     ///< faces whose nodes are fixed and have no unknowns
  Point lengths{1, 1, 1};
  int order = 1;  ///< of the tensor-product Lagrange elements, up to 3
  /// Linear tetrahedra between the cells' corners and centres, which are numbered last.
  bool tetrahedra = false;
  /// Interior corners and centres move at random by up to this share of a cell along each axis.
  double distortion = 0;
  /// Nodes above one another move alike in x and y, which keeps flat cells from shearing.
  bool layered = false;
  std::uint64_t seed = 0;
  /// Optional: maps the box to a curved body.
  std::function<Point(const Point&)> bend;
  /// Optional: the unknowns for Problem::fixed, by their node's final position and component.
  std::function<bool(const Point&, int)> held;

  int dimension() const { return static_cast<int>(cells.size()); }
};

/// Which part to build; by default, the whole.
struct Share {
  int rank = 0;
  int ranks = 1;
};

/// What a coefficient may depend on.
struct Cell {
  Index index;   ///< of the box's cell that the element belongs to
  Point centre;  ///< of the element
};

struct Elasticity {
  double young = 1;
  double poisson = 0.3;

  bool operator==(const Elasticity& other) const {
    return young == other.young && poisson == other.poisson;
  }
};

/// The material for which the plane strain of `elasticity` is plane stress in `material`.
Elasticity planeStress(const Elasticity& material);

Tensor isotropic(double conductivity);

/// Conductivity 1 along `direction` and `across` in all directions across it.
Tensor along(const Point& direction, double across);

/// -div(K grad u), with one tensor K per element.
Problem diffusion(const Box& box, const std::function<Tensor(const Cell&)>& tensor,
                  Share share = {});
Problem diffusion(const Box& box, const Tensor& tensor = isotropic(1), Share share = {});

/// Isotropic linear elasticity, with one material per element; plane strain in two dimensions.
Problem elasticity(const Box& box, const std::function<Elasticity(const Cell&)>& material,
                   Share share = {});
Problem elasticity(const Box& box, const Elasticity& material = {}, Share share = {});

}  // namespace MueLuAMGe::Gallery
