#include "gallery/mesh/MeshMistakes.hpp"

#include <algorithm>
#include <optional>
#include <sstream>

#include "elements/coarsening/partitions/ElementGraph.hpp"
#include "gallery/mesh/Boundary.hpp"
#include "gallery/mesh/CellQuadrature.hpp"

namespace MueLuAMGe {
namespace {

Point difference(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

struct Bounds {
  Point low;
  Point high;

  void include(const Point& point) {
    for (int d = 0; d < 3; ++d) {
      low[d] = std::min(low[d], point[d]);
      high[d] = std::max(high[d], point[d]);
    }
  }
  Bounds widened(double by) const {
    return {difference(low, {by, by, by}), difference(high, {-by, -by, -by})};
  }
  bool holds(const Point& point) const {
    const auto along = [&](int d) { return low[d] <= point[d] && point[d] <= high[d]; };
    return along(0) && along(1) && along(2);
  }
};

/// A k-d tree: the middle node of each range splits it along its longest axis.
class NodeTree {
 public:
  NodeTree(const std::vector<Point>& points, std::vector<std::size_t> nodes)
      : points_(points), nodes_(std::move(nodes)), axes_(nodes_.size()) {
    split(0, nodes_.size());
  }

  /// Whether a node within the bounds passes the test.
  template <class Test>
  bool any(const Bounds& bounds, const Test& test, std::size_t first = 0,
           std::size_t end = SIZE_MAX) const {
    end = std::min(end, nodes_.size());
    if (first == end) return false;
    const std::size_t middle = (first + end) / 2;
    const Point& point = points_[nodes_[middle]];
    const int axis = axes_[middle];
    return (bounds.holds(point) && test(nodes_[middle])) ||
           (bounds.low[axis] <= point[axis] && any(bounds, test, first, middle)) ||
           (bounds.high[axis] >= point[axis] && any(bounds, test, middle + 1, end));
  }

 private:
  void split(std::size_t first, std::size_t end) {
    if (end - first < 2) return;
    Bounds bounds{points_[nodes_[first]], points_[nodes_[first]]};
    for (std::size_t i = first; i < end; ++i) bounds.include(points_[nodes_[i]]);
    const Point extent = difference(bounds.high, bounds.low);
    const std::size_t middle = (first + end) / 2;
    const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
    axes_[middle] = static_cast<unsigned char>(axis);
    std::nth_element(nodes_.begin() + first, nodes_.begin() + middle, nodes_.begin() + end,
                     [&](auto a, auto b) { return points_[a][axis] < points_[b][axis]; });
    split(first, middle);
    split(middle + 1, end);
  }

  const std::vector<Point>& points_;
  std::vector<std::size_t> nodes_;
  std::vector<unsigned char> axes_;
};

/// The part of the body that each node lies in.
Parts partsOfNodes(const Mesh& mesh) {
  Graph cells;
  for (const Cell& cell : mesh.cells) {
    if (mesh.isBody(cell))
      std::copy_n(mesh.nodes(cell), cell.type->nodes, std::back_inserter(cells.entries));
    cells.closeRow();
  }
  return connectedParts(cells, checkedIndex(mesh.points.size()));
}

/// A place with two nodes, as a seam has even if its sides are joined elsewhere.
std::optional<Point> findDoubleNode(const Mesh& mesh) {
  Bounds all{mesh.points[0], mesh.points[0]};
  for (const Point& point : mesh.points) all.include(point);
  const double tolerance = 1e-10 * length(difference(all.high, all.low));
  // Along a direction that no mesh follows, only nodes at one place are likely to be that close.
  const Point direction{0.4082482905, 0.5773502692, 0.7071067812};
  std::vector<std::pair<double, std::size_t>> sorted(mesh.points.size());
  for (std::size_t node = 0; node < sorted.size(); ++node) {
    sorted[node] = {dot(direction, difference(mesh.points[node], all.low)), node};
  }
  std::sort(sorted.begin(), sorted.end());
  for (auto a = sorted.begin(); a != sorted.end(); ++a) {
    for (auto b = a + 1; b != sorted.end() && b->first - a->first <= tolerance; ++b) {
      const Point& point = mesh.points[a->second];
      if (length(difference(point, mesh.points[b->second])) <= tolerance) return point;
    }
  }
  return std::nullopt;
}

double distanceFromSide(const Mesh& mesh, const OuterSide& side, const Point& point) {
  const Point& origin = mesh.points[side.key[0] - 1];
  const Point offset = difference(point, origin);
  if (side.key[1] == 0) return length(offset);
  const Point along = difference(mesh.points[side.key[1] - 1], origin);
  if (side.key[2] == 0) return length(cross(offset, along)) / length(along);
  const Point normal = cross(along, difference(mesh.points[side.key[2] - 1], origin));
  return std::abs(dot(offset, normal)) / length(normal);
}

/// A node that lies on a side of another part, where the meshes of the two do not match.
std::optional<Point> findContact(const Mesh& mesh, const Parts& part) {
  constexpr double kNear = 1e-3;  // of the side's size
  const NodeTree tree(mesh.points, outerNodes(mesh));
  std::optional<Point> contact;
  for (const OuterSide& side : outerSides(mesh)) {
    Bounds bounds{mesh.points[side.key[0] - 1], mesh.points[side.key[0] - 1]};
    for (const std::size_t corner : side.key) {
      if (corner != 0) bounds.include(mesh.points[corner - 1]);
    }
    const double near = kNear * length(difference(bounds.high, bounds.low));
    const auto touches = [&](std::size_t node) {
      if (part[node] != part[side.key[0] - 1] &&
          distanceFromSide(mesh, side, mesh.points[node]) <= near) {
        contact = mesh.points[node];
      }
      return contact.has_value();
    };
    if (tree.any(bounds.widened(near), touches)) break;
  }
  return contact;
}

void noteSeparateParts(const Mesh& mesh, std::vector<std::string>& notes) {
  const Parts part = partsOfNodes(mesh);
  const int parts = *std::max_element(part.begin(), part.end()) + 1;
  std::optional<Point> contact = findDoubleNode(mesh);
  if (!contact && parts > 1) contact = findContact(mesh, part);
  if (!contact && parts == 1) return;
  std::ostringstream note;
  if (contact) {
    note << "cells touch but share no nodes, as at (" << (*contact)[0] << ", " << (*contact)[1]
         << ", " << (*contact)[2] << "), so nothing passes between them; unless that is a crack, "
         << "glue the volumes before meshing (in Gmsh, with Coherence or BooleanFragments)";
  } else {
    note << "the body has " << parts << " parts with no node in common; each needs its own "
         << "support, or must be joined to the others before meshing";
  }
  notes.push_back(note.str());
}

}  // namespace

void noteMeshMistakes(const Mesh& mesh, std::vector<std::string>& notes) {
  if (mesh.spannedAxes() > mesh.dimension) {
    notes.emplace_back(
        mesh.dimension == 2
            ? "the mesh has no volume cells, only a surface in space; if a solid is meant, mesh it "
              "in 3D and add a Physical Volume, since Gmsh saves only physical groups"
            : "the mesh has only lines, and no surface or volume cells; if those are meant, add a "
              "Physical Surface or Volume, since Gmsh saves only physical groups");
  }
  noteSeparateParts(mesh, notes);
}

}  // namespace MueLuAMGe
