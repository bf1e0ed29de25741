#include "io/meshes/AbaqusModel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

#include "MueLuAMGe/Error.hpp"
#include "io/meshes/AbaqusLines.hpp"
#include "io/meshes/MeshBuilder.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

/// Abaqus' faces S1, S2, ..., where they are not in the order of sideNames.
std::vector<std::string_view> abaqusSides(const CellType& type) {
  switch (type.shape) {
    case CellShape::Tetrahedron:
      return splitNames("012 031 132 230");
    case CellShape::Hexahedron:
      return splitNames("0123 4765 0451 1562 2673 3740");
    case CellShape::Prism:
      return splitNames("012 354 0341 1452 2530");
    case CellShape::Pyramid:
      return splitNames("0123 041 142 243 340");
    default:
      return sideNames(type);
  }
}

std::string labelText(std::int64_t label) { return std::to_string(label % kAbaqusLabels); }

class ModelMesher {
 public:
  ModelMesher(const std::string& file, Notes& notes) : file_(file), builder_(file), notes_(notes) {}

  Mesh mesh(AbaqusModel model) {
    for (const std::size_t i : lastDefinitions(model.nodes, "nodes")) {
      builder_.addNode(model.nodes[i].first, model.nodes[i].second);
      nodeLabels_.push_back(model.nodes[i].first);
    }
    model.nodes = {};
    builder_.finishNodes();
    addElements(model);
    std::int64_t number = 0;
    for (const auto& [key, set] : model.sets) addSet(set, ++number);
    if (!incomplete_.empty()) {
      notes_.push_back("members that the mesh lacks are left out of the sets " +
                       listed(incomplete_));
    }
    Mesh mesh = builder_.finish(notes_);
    mesh.namesIgnoreCase = true;
    return mesh;
  }

 private:
  /// The places of the definitions that hold, in the order of their labels.
  template <class Definitions>
  std::vector<std::size_t> lastDefinitions(const Definitions& all, const std::string& items) {
    std::vector<std::size_t> places(all.size());
    std::iota(places.rbegin(), places.rend(), 0);
    std::stable_sort(places.begin(), places.end(),
                     [&](auto i, auto j) { return all[i].first < all[j].first; });
    const auto haveOneLabel = [&](auto i, auto j) { return all[i].first == all[j].first; };
    const auto twice = std::adjacent_find(places.begin(), places.end(), haveOneLabel);
    if (twice != places.end()) {
      notes_.push_back(items + " such as " + labelText(all[*twice].first) +
                       " are defined again, and the last definition holds");
    }
    places.erase(std::unique(twice, places.end(), haveOneLabel), places.end());
    return places;
  }

  /// In the order of their labels, so that a place in elementLabels_ is the index of a cell.
  void addElements(const AbaqusModel& model) {
    std::vector<std::size_t> firstNodes{0};
    for (const auto& [label, kind] : model.elements) {
      firstNodes.push_back(firstNodes.back() + kind.type->nodes);
    }
    std::vector<std::size_t> nodes;
    for (const std::size_t e : lastDefinitions(model.elements, "elements")) {
      const auto& [label, kind] = model.elements[e];
      nodes.clear();
      for (std::size_t i = firstNodes[e]; i < firstNodes[e + 1]; ++i) {
        const std::int64_t node = builder_.findNode(model.elementNodes[i]);
        if (node < 0) {
          throw InputError(file_ + ": element " + labelText(label) + " uses the node " +
                           labelText(model.elementNodes[i]) +
                           ", which no *NODE defines; is an include missing?");
        }
        nodes.push_back(static_cast<std::size_t>(node));
      }
      builder_.addCell(*kind.type, label % kAbaqusLabels, nodes, 0, kind.formulation);
      elementLabels_.push_back(label);
      wholeFaces_.push_back(kind.wholeFaces);
    }
  }

  std::size_t cellOfFace(std::size_t cell, int face, const AbaqusSet& set) {
    const int before = face > LabelRange::kEdges ? LabelRange::kEdges : wholeFaces_[cell];
    if (face <= before) return cell;
    const std::vector<std::string_view> sides = abaqusSides(builder_.typeOf(cell));
    if (face - before > static_cast<int>(sides.size())) {
      throw InputError(file_ + ": the surface " + quote(set.name) + " names the face " +
                       std::to_string(face % LabelRange::kEdges) + " of element " +
                       labelText(elementLabels_[cell]) + ", which has fewer; correct it");
    }
    return builder_.cellOfSide(cell, sides[face - before - 1]);
  }

  /// The cells that stand for a member, which is the index of a node or else of a cell.
  std::vector<std::size_t> cellsOfMember(int meaning, std::size_t index, const AbaqusSet& set) {
    if (meaning == LabelRange::kNode) return {builder_.cellOfNode(index)};
    if (meaning == LabelRange::kElement) return {index};
    if (meaning > 0) return {cellOfFace(index, meaning, set)};
    std::vector<std::size_t> cells;
    if (meaning == LabelRange::kNodesOfElement) {
      for (const auto node : builder_.nodesOf(index)) cells.push_back(builder_.cellOfNode(node));
      return cells;
    }
    for (const std::string_view side : sideNames(builder_.typeOf(index))) {
      if (builder_.isOuterSide(index, side)) cells.push_back(builder_.cellOfSide(index, side));
    }
    return cells;
  }

  void addSet(const AbaqusSet& set, std::int64_t number) {
    std::vector<std::pair<int, std::size_t>> members;
    bool isComplete = true;
    for (const LabelRange& range : set.members) {
      const bool isNode = range.meaning == LabelRange::kNode;
      const std::vector<std::int64_t>& labels = isNode ? nodeLabels_ : elementLabels_;
      const auto first = std::lower_bound(labels.begin(), labels.end(), range.first);
      isComplete = isComplete && first != labels.end() && *first <= range.last;
      for (auto label = first; label != labels.end() && *label <= range.last; ++label) {
        if ((*label - range.first) % range.step != 0) continue;
        members.emplace_back(range.meaning, label - labels.begin());
      }
      if (members.size() > 8 * (nodeLabels_.size() + elementLabels_.size())) dropRepeats(members);
    }
    dropRepeats(members);
    std::set<int> dimensions;
    for (const auto& [meaning, index] : members) {
      for (const std::size_t cell : cellsOfMember(meaning, index, set)) {
        builder_.addToGroup(cell, number);
        dimensions.insert(builder_.typeOf(cell).dimension);
      }
    }
    for (const int dimension : dimensions)
      builder_.nameGroup(dimension, number, printable(set.name));
    if (!isComplete) incomplete_.push_back(quote(set.name));
  }

  static void dropRepeats(std::vector<std::pair<int, std::size_t>>& members) {
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
  }

  std::string file_;
  MeshBuilder builder_;
  Notes& notes_;
  std::vector<std::int64_t> nodeLabels_;     ///< sorted, as the builder has its nodes
  std::vector<std::int64_t> elementLabels_;  ///< sorted
  std::vector<int> wholeFaces_;              ///< of those elements
  std::vector<std::string> incomplete_;
};

}  // namespace

// Rodrigues' formula.
Point Turn::of(const Point& point) const {
  const double size = std::hypot(b[0] - a[0], b[1] - a[1], b[2] - a[2]);
  const Point n{(b[0] - a[0]) / size, (b[1] - a[1]) / size, (b[2] - a[2]) / size};
  const Point v{point[0] - a[0], point[1] - a[1], point[2] - a[2]};
  const double cosine = std::cos(degrees * M_PI / 180);
  const double sine = std::sin(degrees * M_PI / 180);
  const double along = (n[0] * v[0] + n[1] * v[1] + n[2] * v[2]) * (1 - cosine);
  Point turned;
  for (int d = 0; d < 3; ++d) {
    const double across = n[(d + 1) % 3] * v[(d + 2) % 3] - n[(d + 2) % 3] * v[(d + 1) % 3];
    turned[d] = a[d] + v[d] * cosine + across * sine + n[d] * along;
  }
  return turned;
}

void AbaqusSet::add(std::int64_t label, int meaning) {
  LabelRange* last = members.empty() ? nullptr : &members.back();
  if (last != nullptr && last->meaning == meaning && last->step == 1 && last->last + 1 == label) {
    last->last = label;
  } else {
    members.push_back({label, label, 1, meaning});
  }
}

void AbaqusSet::dropRepeats() {
  const auto key = [](const LabelRange& r) { return std::tie(r.meaning, r.first, r.last, r.step); };
  std::sort(members.begin(), members.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  const auto isSame = [&](auto& a, auto& b) { return key(a) == key(b); };
  members.erase(std::unique(members.begin(), members.end(), isSame), members.end());
}

AbaqusSet& AbaqusModel::set(SetKind kind, const std::string& name) {
  return sets.try_emplace({kind, lowerCase(name)}, AbaqusSet{name, {}}).first->second;
}

void AbaqusModel::addInstance(const AbaqusModel& part, const std::string& name,
                              std::int64_t shift) {
  for (const auto& [label, point] : part.nodes) nodes.emplace_back(label + shift, point);
  for (const auto& [label, kind] : part.elements) elements.emplace_back(label + shift, kind);
  for (const std::int64_t label : part.elementNodes) elementNodes.push_back(label + shift);
  for (const auto& [key, own] : part.sets) {
    std::vector<LabelRange>& members = set(key.first, name + "." + own.name).members;
    for (const auto& [first, last, step, meaning] : own.members) {
      members.push_back({first + shift, last + shift, step, meaning});
    }
  }
}

double AbaqusModel::bytes() const {
  std::size_t items = nodes.size() + elements.size() + elementNodes.size() / 4;
  for (const auto& [key, one] : sets) items += 4 + one.members.size();
  return static_cast<double>(items) * kBytesPerMeshItem;
}

Mesh meshOfModel(AbaqusModel model, const std::string& file, Notes& notes) {
  return ModelMesher(file, notes).mesh(std::move(model));
}

}  // namespace MueLuAMGe
