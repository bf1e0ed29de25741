#include "gallery/Lattice.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "gallery/Random.hpp"

namespace MueLuAMGe::Gallery {
namespace {

void checkBox(const Box& box) {
  if (box.dimension() < 2 || box.dimension() > 3 || box.order < 1 || box.order > 3 ||
      *std::min_element(box.cells.begin(), box.cells.end()) < 1) {
    throw InputError("a box needs 2 or 3 positive cell counts and an order from 1 to 3");
  }
  if (box.tetrahedra && (box.dimension() != 3 || box.order != 1)) {
    throw InputError("tetrahedra need a box with 3 axes and order 1");
  }
  if (!(box.distortion >= 0 && box.distortion <= (box.tetrahedra ? 0.15 : 0.25))) {
    throw InputError(
        "the distortion must lie between 0 and 0.25 (0.15 for tetrahedra); more would turn "
        "elements inside out");
  }
}

IndexRange allCells(const Box& box) {
  checkBox(box);
  IndexRange range;
  std::copy(box.cells.begin(), box.cells.end(), range.end.begin());
  return range;
}

}  // namespace

IndexRange cellsOfShare(const Box& box, Share share) {
  IndexRange range = allCells(box);
  while (share.ranks > 1) {
    int axis = 0;
    for (int other = 1; other < box.dimension(); ++other) {
      if (range.extent(other) > range.extent(axis)) axis = other;
    }
    const int lower = share.ranks / 2;
    const int cut = range.begin[axis] +
                    static_cast<int>(std::lround(1.0 * range.extent(axis) * lower / share.ranks));
    if (share.rank < lower) {
      range.end[axis] = cut;
      share.ranks = lower;
    } else {
      range.begin[axis] = cut;
      share = {share.rank - lower, share.ranks - lower};
    }
  }
  return range;
}

Lattice::Lattice(const Box& box) : box_(box), cells_(allCells(box)) {
  for (int axis = 0; axis < box.dimension(); ++axis) {
    const unsigned faces = box.eliminated >> (2 * axis);
    free_.begin[axis] = (faces & kLowX) != 0 ? 1 : 0;
    free_.end[axis] = box.order * box.cells[axis] + ((faces & kHighX) != 0 ? 0 : 1);
  }
}

Point Lattice::place(const Point& inCells) const {
  Point point{};
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    point[axis] = inCells[axis] * box_.lengths[axis] / box_.cells[axis];
  }
  return box_.bend ? box_.bend(point) : point;
}

Point Lattice::cornerShift(const Index& corner) const {
  const Random column = Random(box_.seed)[kCornerStream][corner[0]][corner[1]];
  const auto inside = [&](int axis) {
    return axis >= box_.dimension() || (corner[axis] > 0 && corner[axis] < box_.cells[axis]);
  };
  Point shift{};
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    const bool withColumn = box_.layered && axis < 2;
    if (!inside(0) || !inside(1) || !(withColumn || inside(2))) continue;
    shift[axis] = box_.distortion * (2 * column[withColumn ? 0 : corner[2]][axis].uniform() - 1);
  }
  return shift;
}

// Nodes between corners follow them multilinearly, so that edges stay straight.
LatticeNode Lattice::gridNode(const Index& index) const {
  Point position{};
  IndexRange corners;
  for (int axis = 0; axis < 3; ++axis) {
    position[axis] = 1.0 * index[axis] / box_.order;
    corners.begin[axis] = index[axis] / box_.order;
    corners.end[axis] = (index[axis] + box_.order - 1) / box_.order + 1;
  }
  Point moved = position;
  if (box_.distortion > 0) {
    corners.forEach([&](const Index& corner) {
      double weight = 1;
      for (int axis = 0; axis < 3; ++axis) weight *= 1 - std::abs(position[axis] - corner[axis]);
      const Point shift = cornerShift(corner);
      for (int axis = 0; axis < 3; ++axis) moved[axis] += weight * shift[axis];
    });
  }
  return {free_.contains(index) ? free_.offset(index) : -1, place(moved)};
}

LatticeNode Lattice::centreNode(const Index& cell) const {
  const Random random = Random(box_.seed)[kCentreStream][cells_.offset(cell)];
  Point position{};
  for (int axis = 0; axis < 3; ++axis) {
    position[axis] = cell[axis] + 0.5 + box_.distortion * (2 * random[axis].uniform() - 1);
  }
  return {free_.size() + cells_.offset(cell), place(position)};
}

// An inner face makes an octahedron with the centres on both sides, cut into four around the line
// between them. An outer face makes a pyramid with the centre, cut in two.
void Lattice::addFaceTetrahedra(const Index& cell, int axis, int side,
                                std::vector<LatticeNode>& nodes) const {
  Index neighbour = cell;
  neighbour[axis] += 2 * side - 1;
  const bool inner = cells_.contains(neighbour);
  if (inner && side == 0) return;  // belongs to the neighbour

  std::array<LatticeNode, 4> ring{};
  for (int i = 0; i < 4; ++i) {
    Index corner = cell;
    corner[axis] += side;
    corner[(axis + 1) % 3] += i == 1 || i == 2 ? 1 : 0;
    corner[(axis + 2) % 3] += i / 2;
    ring[i] = gridNode(corner);
  }
  const LatticeNode centre = centreNode(cell);
  if (inner) {
    const LatticeNode across = centreNode(neighbour);
    for (int i = 0; i < 4; ++i) {
      nodes.insert(nodes.end(), {centre, across, ring[i], ring[(i + 1) % 4]});
    }
  } else {
    nodes.insert(nodes.end(), {centre, ring[0], ring[1], ring[2]});
    nodes.insert(nodes.end(), {centre, ring[0], ring[2], ring[3]});
  }
}

void Lattice::elementNodes(const Index& cell, std::vector<LatticeNode>& nodes) const {
  nodes.clear();
  if (box_.tetrahedra) {
    for (int face = 0; face < 6; ++face) addFaceTetrahedra(cell, face / 2, face % 2, nodes);
    return;
  }
  IndexRange range;
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    range.begin[axis] = box_.order * cell[axis];
    range.end[axis] = range.begin[axis] + box_.order + 1;
  }
  range.forEach([&](const Index& index) { nodes.push_back(gridNode(index)); });
}

void Lattice::ownNodes(const Index& cell, std::vector<LatticeNode>& nodes) const {
  nodes.clear();
  IndexRange range;
  for (int axis = 0; axis < box_.dimension(); ++axis) {
    range.begin[axis] = cell[axis] == 0 ? 0 : box_.order * cell[axis] + 1;
    range.end[axis] = box_.order * (cell[axis] + 1) + 1;
  }
  range.forEach([&](const Index& index) {
    if (free_.contains(index)) nodes.push_back(gridNode(index));
  });
  if (box_.tetrahedra) nodes.push_back(centreNode(cell));
}

}  // namespace MueLuAMGe::Gallery
