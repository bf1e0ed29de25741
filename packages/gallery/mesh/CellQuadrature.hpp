#pragma once

#include <cmath>
#include <map>
#include <vector>

#include "gallery/mesh/ReferenceCell.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

/// Cubature weights and basis functions on one cell of a mesh at a time. Cells of fewer than three
/// dimensions may lie anywhere in space; their gradients are tangential.
class CellQuadrature {
 public:
  /// Gives the cells of a type another order of nodes or another rule than their usual one.
  void useBasis(const CellType& type, ReferenceCell basis) {
    references_[&type] = std::move(basis);
  }

  /// Throws InputError if a cell of the body is flat or folds over itself. One of a higher order
  /// may fold in a small part, which then gets no weight.
  void moveTo(const Mesh& mesh, const Cell& cell);

  int nodes() const { return nodes_; }
  /// The nodes' functions, and then any incompatible modes, which have only gradients.
  int functions() const { return functions_; }
  bool isFolded() const { return isFolded_; }
  int points() const { return static_cast<int>(weights_.size()); }
  double weight(int q) const { return weights_[q]; }
  double value(int q, int node) const { return reference_->values[q * nodes_ + node]; }
  const Point& gradient(int q, int function) const { return gradients_[q * functions_ + function]; }

 private:
  Point integralOfGradient(int function) const;
  void keepPatchTest(double volume);

  std::map<const CellType*, ReferenceCell> references_;
  const ReferenceCell* reference_ = nullptr;
  int nodes_ = 0;
  int functions_ = 0;
  bool isFolded_ = false;
  std::vector<std::array<Point, 3>> jacobians_;
  std::vector<double> weights_;
  std::vector<Point> gradients_;
};

inline void addMultiple(Point& sum, double factor, const Point& a) {
  for (int d = 0; d < 3; ++d) sum[d] += factor * a[d];
}

inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double length(const Point& a) { return std::sqrt(dot(a, a)); }

}  // namespace MueLuAMGe
