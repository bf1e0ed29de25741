#pragma once

#include "gallery/Box.hpp"

namespace MueLuAMGe::Gallery {

/// The indices from `begin` up to, but without, `end` along each axis.
struct IndexRange {
  Index begin{0, 0, 0};
  Index end{1, 1, 1};

  int extent(int axis) const { return end[axis] - begin[axis]; }
  GlobalIndex size() const { return GlobalIndex{extent(0)} * extent(1) * extent(2); }
  bool contains(const Index& index) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (index[axis] < begin[axis] || index[axis] >= end[axis]) return false;
    }
    return true;
  }
  /// The place of an index in the order of forEach.
  GlobalIndex offset(const Index& index) const {
    return (GlobalIndex{index[0] - begin[0]} * extent(1) + index[1] - begin[1]) * extent(2) +
           index[2] - begin[2];
  }
  template <class Visit>
  void forEach(const Visit& visit) const {
    for (int i = begin[0]; i < end[0]; ++i) {
      for (int j = begin[1]; j < end[1]; ++j) {
        for (int k = begin[2]; k < end[2]; ++k) visit(Index{i, j, k});
      }
    }
  }
};

/// A rank's cells: a compact block, found by halving the box again and again.
IndexRange cellsOfShare(const Box& box, Share share);

struct LatticeNode {
  GlobalIndex number;  ///< negative if eliminated
  Point position;
};

/// The nodes and elements of a box, computed on demand.
class Lattice {
 public:
  /// Throws InputError if the box makes no mesh.
  explicit Lattice(const Box& box);

  GlobalIndex nodeCount() const { return free_.size() + (box_.tetrahedra ? cells_.size() : 0); }
  /// Whether all elements are translates of one.
  bool isUniform() const { return box_.distortion == 0 && !box_.bend && !box_.tetrahedra; }

  /// The nodes of the elements that belong to a cell, element after element.
  void elementNodes(const Index& cell, std::vector<LatticeNode>& nodes) const;
  /// The nodes with unknowns that belong to this cell and to no other.
  void ownNodes(const Index& cell, std::vector<LatticeNode>& nodes) const;

 private:
  LatticeNode gridNode(const Index& index) const;
  LatticeNode centreNode(const Index& cell) const;
  Point cornerShift(const Index& corner) const;
  Point place(const Point& inCells) const;
  void addFaceTetrahedra(const Index& cell, int axis, int side,
                         std::vector<LatticeNode>& nodes) const;

  Box box_;
  IndexRange cells_;
  IndexRange free_;  ///< the grid nodes that have unknowns
};

}  // namespace MueLuAMGe::Gallery
