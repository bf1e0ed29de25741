#include "io/meshes/Exodus.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "io/Limits.hpp"
#include "io/meshes/MeshBuilder.hpp"
#include "io/meshes/NetCdf.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

/// Where a file keeps the blocks, or one kind of sets.
struct ExodusKind {
  const char* count;
  const char* prefix;
  const char* unnamed;  ///< as the tools of SEACAS call one that has no name
};
constexpr ExodusKind kBlocks{"num_el_blk", "eb", "block_"};
constexpr ExodusKind kSideSets{"num_side_sets", "ss", "surface_"};
constexpr ExodusKind kNodeSets{"num_node_sets", "ns", "nodelist_"};

struct ExodusGroup {
  std::string suffix;  ///< of its variables
  std::int64_t id;
  std::string name;
  std::map<int, std::int64_t> numbers = {};  ///< ours, by dimension
};

/// How many sides are the whole cell, and come before its edges or ends, as in SEACAS.
std::size_t wholeSides(const CellType& type, const std::string& typeName) {
  const std::string name = lowerCase(typeName);
  if (type.dimension == 0) return 1;
  const bool isThin = name.find("shell") != std::string::npos || startsWith(name, "bea");
  return isThin && type.dimension < 3 ? 2 : 0;
}

class ExodusParser {
 public:
  ExodusParser(std::string bytes, const std::string& name, Notes& notes)
      : file_(std::move(bytes), name), builder_(name), name_(name), notes_(notes) {}

  Mesh parse() {
    readNodes();
    for (ExodusGroup& block : groups(kBlocks)) readBlock(block);
    std::vector<ExodusGroup> sideSets = groups(kSideSets);
    trianglesHaveFaces_ = axes_ == 3 && !(isFlat_ && countsOnlyEdges(sideSets));
    for (ExodusGroup& set : sideSets) readSideSet(set);
    for (ExodusGroup& set : groups(kNodeSets)) readNodeSet(set);
    if (file_.dimension("num_elems_global") > cells_) {
      notes_.emplace_back("the file is one part of a decomposed mesh; join the parts with epu");
    }
    if (dimensions_.size() > 1) {
      notes_.emplace_back(
          "blocks of shells, beams or points beside cells of a higher dimension "
          "only mark groups, and add no stiffness");
    }
    Mesh mesh = builder_.finish(notes_);
    mesh.namesIgnoreCase = true;
    return mesh;
  }

 private:
  void readNodes() {
    nodes_ = file_.dimension("num_nodes");
    axes_ = file_.dimension("num_dim");
    if (nodes_ == 0 || axes_ == 0 || axes_ > 3) {
      file_.fail("this netCDF or HDF5 file holds no Exodus II mesh; convert it to one");
    }
    requireMemory(static_cast<double>(nodes_) * kBytesPerMeshItem, name_);
    std::vector<double> all;
    if (file_.has("coord")) all = file_.reals("coord", axes_ * nodes_);
    for (std::size_t d = all.size() / nodes_; d < axes_; ++d) {
      const std::vector<double> axis = file_.reals(std::string("coord") + "xyz"[d], nodes_);
      all.insert(all.end(), axis.begin(), axis.end());
    }
    constexpr double kUnwritten = 9.9e36;  // netCDF fills with 9.97e36
    if (!std::all_of(all.begin(), all.end(), [](double x) { return std::abs(x) < kUnwritten; })) {
      file_.fail("a coordinate is NaN, Inf or was never written; mesh the part again");
    }
    isFlat_ = std::equal(all.end() - nodes_ + 1, all.end(), all.end() - nodes_);
    for (std::size_t node = 0; node < nodes_; ++node) {
      Point point{};
      for (std::size_t d = 0; d < axes_; ++d) point[d] = all[d * nodes_ + node];
      builder_.addNode(static_cast<std::int64_t>(node) + 1, point);
    }
    builder_.finishNodes();
  }

  std::vector<ExodusGroup> groups(const ExodusKind& kind) const {
    const std::size_t count = file_.dimension(kind.count);
    if (count == 0) return {};
    const std::vector<long long> ids = file_.integers(kind.prefix + std::string("_prop1"), count);
    std::vector<std::string> names = file_.texts(kind.prefix + std::string("_names"));
    names.resize(count);
    std::vector<ExodusGroup> all;
    for (std::size_t i = 0; i < count; ++i) {
      const std::string name = names[i].empty() ? kind.unnamed + std::to_string(ids[i]) : names[i];
      all.push_back({std::to_string(i + 1), ids[i], printable(name)});
    }
    return all;
  }

  /// Its id, unless a group of another kind has that in this dimension.
  std::int64_t numberOf(ExodusGroup& group, int dimension) {
    const auto [known, isNew] = group.numbers.try_emplace(dimension, group.id);
    if (!isNew) return known->second;
    while (!taken_.insert({dimension, known->second}).second) known->second = nextSpare_++;
    builder_.nameGroup(dimension, known->second, group.name);
    return known->second;
  }

  void join(std::size_t cell, ExodusGroup& group) {
    builder_.addToGroup(cell, numberOf(group, builder_.typeOf(cell).dimension));
  }

  std::size_t indexOf(long long number, std::size_t count, const std::string& variable) const {
    if (number >= 1 && static_cast<std::size_t>(number) <= count) return number - 1;
    file_.fail(variable + " holds the number " + std::to_string(number) + ", outside 1 to " +
               std::to_string(count) + "; write the mesh again");
  }

  const ExodusShape& shapeOf(const std::string& typeName, std::size_t nodes,
                             const ExodusGroup& block) const {
    std::string start = lowerCase(typeName.substr(0, 3));
    if (start == "she" && (nodes == 2 || (nodes == 3 && axes_ == 2))) start = "bar";
    if (start == "she" && (nodes == 3 || nodes == 6)) start = "tri";
    for (const ExodusShape& known : kExodusShapes) {
      if (lowerCase(known.name.substr(0, 3)) != start) continue;
      const CellType* type = findCellType(known.shape, nodes);
      if (type != nullptr && type->order < 3) return known;
    }
    file_.fail("the block " + quote(block.name) + " has cells of the type " + quote(typeName) +
               " with " + std::to_string(nodes) +
               " nodes, which are not supported; use TRI3/6, QUAD4/8/9, TETRA4/10, HEX8/20/27, "
               "WEDGE6/15/18 or PYRAMID5/13/14");
  }

  /// meshio leaves quadratic hexahedra in VTK's order, where node 12 is "45" and not "04".
  bool isInVtkOrder(const std::vector<long long>& numbers, const std::string& variable) const {
    const auto distanceFromEdge = [&](int first, int second) {
      const auto at = [&](int i) { return builder_.point(indexOf(numbers[i], nodes_, variable)); };
      double sum = 0;
      for (int d = 0; d < 3; ++d) sum += std::abs(at(first)[d] + at(second)[d] - 2 * at(12)[d]);
      return sum;
    };
    return distanceFromEdge(4, 5) < distanceFromEdge(0, 4);
  }

  void readBlock(ExodusGroup& block) {
    const std::string variable = "connect" + block.suffix;
    const std::size_t count = file_.dimension("num_el_in_blk" + block.suffix);
    if (count == 0) return;
    const std::string typeName = file_.has(variable) ? file_.attribute(variable, "elem_type") : "";
    const std::size_t width = file_.dimension("num_nod_per_el" + block.suffix);
    const ExodusShape& shape = shapeOf(typeName, width, block);
    const CellType& type = *findCellType(shape.shape, width);
    requireMemory(static_cast<double>(cells_ + count) * kBytesPerMeshItem, name_);
    const std::vector<long long> numbers = file_.integers(variable, count * width);
    if (numbers.size() / width != count) file_.fail(variable + " is damaged; write the mesh again");
    const bool isVtk = width >= 20 && isInVtkOrder(numbers, variable);
    const std::vector<std::size_t> order = nodeOrder(type, isVtk ? kVtkHexahedron : shape.nodes);
    const std::size_t groupSet = builder_.groupSet({numberOf(block, type.dimension)});
    std::vector<std::size_t> nodes(width);
    for (std::size_t first = 0; first < numbers.size(); first += width) {
      for (std::size_t i = 0; i < width; ++i) {
        nodes[order[i]] = indexOf(numbers[first + i], nodes_, variable);
      }
      builder_.addCell(type, static_cast<std::int64_t>(++cells_), nodes, groupSet);
    }
    dimensions_.insert(type.dimension);
    wholeSidesUpTo_[cells_] = wholeSides(type, typeName);
  }

  /// Calls visit(index of the cell, number of its side).
  template <class Visit>
  void forEachSide(const ExodusGroup& set, const Visit& visit) const {
    const std::size_t count = file_.dimension("num_side_ss" + set.suffix);
    if (count == 0) return;
    const std::string variable = "elem_ss" + set.suffix;
    const std::vector<long long> cells = file_.integers(variable, count);
    const std::vector<long long> sides = file_.integers("side_ss" + set.suffix, count);
    for (std::size_t i = 0; i < count; ++i) visit(indexOf(cells[i], cells_, variable), sides[i]);
  }

  /// With three coordinates a triangle is a shell, whose edges are the sides 3 to 5. Yet some
  /// writers count from 1 in a plane. That shows in a set which only then lies on the boundary.
  bool countsOnlyEdges(const std::vector<ExodusGroup>& sets) {
    bool fits = true;
    bool isShown = false;
    for (const ExodusGroup& set : sets) {
      bool isOuterFrom1 = true;
      bool isOuterFrom3 = true;
      forEachSide(set, [&](std::size_t cell, long long side) {
        const CellType& type = builder_.typeOf(cell);
        if (type.shape != CellShape::Triangle || wholeSidesUpTo_.upper_bound(cell)->second > 0)
          return;
        fits = fits && side >= 1 && side <= 3;
        isOuterFrom1 =
            isOuterFrom1 && fits && builder_.isOuterSide(cell, sideNames(type)[side - 1]);
        isOuterFrom3 = isOuterFrom3 && side == 3 && builder_.isOuterSide(cell, sideNames(type)[0]);
      });
      isShown = isShown || (isOuterFrom1 && !isOuterFrom3);
    }
    if (!fits || !isShown) return false;
    notes_.emplace_back("the sides 1 to 3 of the triangles are read as their edges, as in a plane");
    return true;
  }

  void readSideSet(ExodusGroup& set) {
    const std::string what = "the side set " + quote(set.name);
    forEachSide(set, [&](std::size_t cell, long long side) {
      const CellType& type = builder_.typeOf(cell);
      const bool isShell = type.shape == CellShape::Triangle && trianglesHaveFaces_;
      const std::size_t faces = isShell ? 2 : wholeSidesUpTo_.upper_bound(cell)->second;
      const std::vector<std::string_view> names = sideNames(type);
      const std::size_t index = indexOf(side, faces + names.size(), what);
      join(index < faces ? cell : builder_.cellOfSide(cell, names[index - faces]), set);
    });
  }

  void readNodeSet(ExodusGroup& set) {
    const std::size_t count = file_.dimension("num_nod_ns" + set.suffix);
    if (count == 0) return;
    const std::string what = "the node set " + quote(set.name);
    for (const long long node : file_.integers("node_ns" + set.suffix, count)) {
      join(builder_.cellOfNode(indexOf(node, nodes_, what)), set);
    }
  }

  NetCdfFile file_;
  MeshBuilder builder_;
  std::string name_;
  Notes& notes_;
  std::size_t axes_ = 0;
  std::size_t nodes_ = 0;
  std::size_t cells_ = 0;
  std::set<int> dimensions_;
  /// For each block, by the number of its last cell.
  std::map<std::size_t, std::size_t> wholeSidesUpTo_;
  bool isFlat_ = false;
  bool trianglesHaveFaces_ = false;
  std::set<std::pair<int, std::int64_t>> taken_;
  std::int64_t nextSpare_ = 1'000'001;
};

}  // namespace

Mesh parseExodus(std::string bytes, const std::string& name, Notes& notes) {
  return ExodusParser(std::move(bytes), name, notes).parse();
}

}  // namespace MueLuAMGe
