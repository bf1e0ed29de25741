#pragma once

#include "gallery/Lattice.hpp"
#include "gallery/mesh/CellQuadrature.hpp"

namespace MueLuAMGe::Gallery {

/// One element of a box at a time, as a mesh of a single cell with its nodes in the lattice's
/// order.
class LatticeElement {
 public:
  /// Kokkos must be initialized.
  explicit LatticeElement(const Box& box);

  int nodeCount() const { return mesh_.cells[0].type->nodes; }

  /// Puts the element on the given nodes.
  void moveTo(const LatticeNode* nodes);

  const CellQuadrature& quadrature() const { return quadrature_; }
  std::vector<double> stiffness(const Tensor& tensor) const;
  std::vector<double> stiffness(const Elasticity& material) const;

 private:
  Mesh mesh_;
  CellQuadrature quadrature_;
};

}  // namespace MueLuAMGe::Gallery
