#pragma once

#include "gallery/Lattice.hpp"

namespace MueLuAMGe::Gallery {

/// The isoparametric element of a box, integrated by Gauss quadrature.
class BoxElement {
 public:
  explicit BoxElement(const Box& box);

  int nodeCount() const { return nodes_; }

  /// Puts the element on the given nodes.
  void moveTo(const LatticeNode* nodes);

  void stiffness(const Tensor& tensor, std::vector<double>& matrix) const;
  void stiffness(const Elasticity& material, std::vector<double>& matrix) const;

 private:
  /// Where the derivatives of all shape functions along an axis at a quadrature point begin.
  std::size_t row(std::size_t point, int axis) const {
    return (point * dimension_ + axis) * nodes_;
  }

  int dimension_;
  int nodes_ = 4;
  std::vector<double> weights_;
  std::vector<double> referenceGradients_;
  std::vector<double> gradients_;  ///< in space, times the root of the point's volume
};

}  // namespace MueLuAMGe::Gallery
