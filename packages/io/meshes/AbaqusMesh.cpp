#include "io/meshes/AbaqusMesh.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "io/Limits.hpp"
#include "io/meshes/AbaqusModel.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

/// As they are in the file, by their names.
using Spellings = std::map<std::string, std::string>;

std::string spellingsOf(const Spellings& keywords) {
  std::vector<std::string> spellings;
  for (const auto& [name, spelling] : keywords) spellings.push_back(spelling);
  return listed(spellings);
}

std::string withoutQuotes(std::string_view field) {
  std::string name(field);
  name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
  return name;
}

class AbaqusParser {
 public:
  AbaqusParser(std::string text, const std::string& name, const IncludeReader& include)
      : lines_(std::move(text), name, include), name_(name) {}

  Mesh parse(Notes& notes) {
    while (const std::optional<Keyword> keyword = lines_.nextKeyword()) read(*keyword);
    if (scope_ != &whole_)
      lines_.fail("*END PART or *END INSTANCE is missing; is the file truncated?");
    if (shifts_.empty() && whole_.elements.empty() && parts_.size() == 1) {
      whole_ = std::move(parts_.begin()->second);
    } else if (shifts_.empty() && !parts_.empty()) {
      lines_.fail("the parts are in no assembly; add an *INSTANCE of each");
    }
    if (whole_.elements.empty() && unused_.count("matrix") > 0) {
      lines_.fail(
          "these are matrices of single elements; write the assembled one with *MATRIX OUTPUT");
    }
    if (whole_.elements.empty() && !leftOut_.empty()) {
      lines_.fail("there are only elements of the type " +
                  listed({leftOut_.begin(), leftOut_.end()}) +
                  ", which are not supported; give a mesh of solids, surfaces or lines");
    }
    noteWhatIsNotUsed(notes);
    Mesh mesh = meshOfModel(std::move(whole_), name_, notes);
    mesh.unreadMaterials = spellingsOf(unusedMaterials_);
    mesh.unreadConditions = spellingsOf(unused_);
    return mesh;
  }

 private:
  void read(const Keyword& keyword) {
    const std::string& name = keyword.name;
    if (name == "node") return readNodes(keyword);
    if (name == "element") return readElements(keyword);
    if (name == "nset") return readSet(keyword, SetKind::kNodes);
    if (name == "elset") return readSet(keyword, SetKind::kElements);
    if (name == "surface" && readSurface(keyword)) return;
    if (name == "instance") return startInstance(keyword);
    if (name == "endinstance") return finishInstance();
    if (name == "part" || name == "endpart") {
      scope_ = name == "part" ? &parts_[lowerCase(keyword["name"])] : &whole_;
      return;
    }
    if (keyword.role == KeywordRole::kNone) return;
    if (abaqusElement(keyword["type"]).isSolid) {
      lines_.fail(quote(keyword.spelling) + " is not known, but lists elements; write *ELEMENT");
    }
    if (keyword.role != KeywordRole::kMakesMesh) {
      Spellings& kind = keyword.role == KeywordRole::kMaterial ? unusedMaterials_ : unused_;
      kind.try_emplace(name, keyword.spelling);
    } else if (name != "system" || lines_.nextData(fields_)) {
      lines_.fail(
          quote(keyword.spelling) +
          " makes or moves nodes or elements, and is not supported; export a mesh that lists all");
    }
  }

  /// Blank fields are zero.
  double real(std::size_t i) const {
    return i >= fields_.size() || fields_[i].empty() ? 0 : lines_.scanner().real(fields_[i]);
  }
  Point point(std::size_t first) const { return {real(first), real(first + 1), real(first + 2)}; }

  AbaqusSet* optionalSet(SetKind kind, const std::string& name) {
    return name.empty() ? nullptr : &scope_->set(kind, name);
  }

  void readNodes(const Keyword& keyword) {
    if (!abbreviates(keyword["system"], "rectangular")) {
      lines_.fail("only SYSTEM=R is read, not cylindrical or spherical nodes; give x, y and z");
    }
    AbaqusSet* set = optionalSet(SetKind::kNodes, keyword["nset"]);
    if (keyword.has("input")) lines_.enter(keyword);
    while (lines_.nextData(fields_)) {
      const double normal = std::hypot(real(4), real(5), real(6));
      if (fields_.size() > 7 || (normal != 0 && std::abs(normal - 1) > 1e-2)) {
        lines_.fail(
            "a node has a label and up to three coordinates; write them with decimal points");
      }
      scope_->nodes.emplace_back(lines_.label(fields_[0]), point(1));
      if (set != nullptr) set->add(scope_->nodes.back().first, LabelRange::kNode);
    }
  }

  void readElements(const Keyword& keyword) {
    const std::string typeName = keyword["type"];
    const AbaqusElement element = abaqusElement(typeName);
    const CellType* type = element.kind.type;
    if (typeName.empty() || (type == nullptr && element.isSolid)) {
      lines_.fail("the element type " + quote(typeName) +
                  " is not supported; give TYPE=C3D4, 5, 6, 8, 10, 13, 15, 20 or 27");
    }
    AbaqusSet* set = optionalSet(SetKind::kElements, keyword["elset"]);
    if (type == nullptr) {
      leftOut_.insert(quote(typeName));
      return;
    }
    if (!element.caveat.empty()) caveats_[type->dimension][element.caveat] = typeName;
    dimensions_.insert(type->dimension);
    if (keyword.has("input")) lines_.enter(keyword);
    const std::size_t count = element.order.size();
    std::vector<std::int64_t> labels;
    while (lines_.nextData(fields_)) {
      for (const std::string_view field : fields_) labels.push_back(lines_.label(field));
      if (labels.size() <= count) continue;
      if (labels.size() > count + (element.isBeam ? 2 : 1)) {
        if (labels.size() > fields_.size()) break;  // a short line has swallowed the next element
        withSurplus_.insert(quote(typeName));
      }
      const std::size_t first = scope_->elementNodes.size();
      scope_->elementNodes.resize(first + count);
      for (std::size_t i = 0; i < count; ++i) {
        scope_->elementNodes[first + element.order[i]] = labels[i + 1];
      }
      scope_->elements.emplace_back(labels[0], element.kind);
      if (set != nullptr) set->add(labels[0], LabelRange::kElement);
      labels.clear();
    }
    if (labels.empty()) return;
    lines_.fail("element " + std::to_string(labels[0]) + " does not have the " +
                std::to_string(count) + " nodes of " + quote(typeName) +
                "; correct the type, or complete the line");
  }

  std::int64_t shiftOf(const std::string& instance) const {
    if (instance.empty()) return 0;
    const auto found = shifts_.find(lowerCase(instance));
    if (found == shifts_.end()) {
      lines_.fail("there is no instance " + quote(instance) + "; define it first");
    }
    return found->second;
  }

  /// Adds a label or the members of a set; either may have the prefix "instance.".
  void addMember(std::string_view field, const std::string& instance, SetKind kind, int meaning,
                 AbaqusSet& set) {
    if (parseInteger(field)) return set.add(shiftOf(instance) + lines_.label(field), meaning);
    const std::string name = (instance.empty() ? "" : instance + ".") + withoutQuotes(field);
    if (const auto found = scope_->sets.find({kind, lowerCase(name)});
        found != scope_->sets.end()) {
      if (&found->second == &set) return;
      requireMemory(
          bytes_ += static_cast<double>(found->second.members.size() * 2 * sizeof(LabelRange)),
          lines_.scanner().name());
      const bool doubles = 2 * found->second.members.size() >= set.members.size();
      for (LabelRange range : found->second.members) {
        if (range.meaning == LabelRange::kElement) range.meaning = meaning;
        set.members.push_back(range);
      }
      if (doubles) set.dropRepeats();
      return;
    }
    const std::size_t dot = name.rfind('.');
    if (dot == std::string::npos || !parseInteger(name.substr(dot + 1))) {
      lines_.fail(quote(field) +
                  " is no label and no set that is defined above; separate members by commas");
    }
    set.add(shiftOf(name.substr(0, dot)) + lines_.label(name.substr(dot + 1)), meaning);
  }

  AbaqusSet& requiredSet(SetKind kind, const Keyword& keyword, const std::string& parameter) {
    if (keyword[parameter].empty()) lines_.fail("the set has no name; add " + parameter + "=name");
    return scope_->set(kind, keyword[parameter]);
  }

  void readSet(const Keyword& keyword, SetKind kind) {
    AbaqusSet& set = requiredSet(kind, keyword, keyword.name);
    const int meaning = kind == SetKind::kNodes ? LabelRange::kNode : LabelRange::kElement;
    const std::string instance = keyword["instance"];
    const bool isGenerated = keyword.has("generate");
    if (kind == SetKind::kNodes && keyword.has("elset")) {
      addMember(keyword["elset"], instance, SetKind::kElements, LabelRange::kNodesOfElement, set);
    }
    if (keyword.has("input")) lines_.enter(keyword);
    while (lines_.nextData(fields_)) {
      for (std::size_t i = 0; !isGenerated && i < fields_.size(); ++i) {
        if (!fields_[i].empty()) addMember(fields_[i], instance, kind, meaning, set);
      }
      if (!isGenerated) continue;
      if (fields_.size() < 2 || fields_.size() > 3)
        lines_.fail("GENERATE takes first, last and step");
      const std::int64_t step = fields_.size() == 3 ? lines_.label(fields_[2]) : 1;
      const std::int64_t shift = shiftOf(instance);
      set.members.push_back(
          {shift + lines_.label(fields_[0]), shift + lines_.label(fields_[1]), step, meaning});
      if (step == 0 || lines_.label(fields_[1]) < lines_.label(fields_[0])) {
        lines_.fail("GENERATE must count up from first to last, by a step of at least 1");
      }
    }
  }

  int faceOf(std::string_view field) const {
    const std::string face = lowerCase(field);
    if (face.empty()) return LabelRange::kFreeFaces;
    if (isAmong("spos sneg sp sn", face)) return LabelRange::kElement;
    if (!isAmong("s1 s2 s3 s4 s5 s6 e1 e2 e3 e4 end1 end2", face)) {
      lines_.fail("the face " + quote(field) +
                  " is not known; write S1 to S6, E1 to E4, SPOS or SNEG");
    }
    return face.back() - '0' + (face[0] == 'e' ? LabelRange::kEdges : 0);
  }

  /// False, with nothing read, unless the surface lists elements or nodes.
  bool readSurface(const Keyword& keyword) {
    const bool isOfElements = abbreviates(keyword["type"], "element");
    if (!isOfElements && !abbreviates(keyword["type"], "node")) return false;
    if (keyword.has("combine") || keyword.has("crop")) return false;
    AbaqusSet& set = requiredSet(SetKind::kSurface, keyword, "name");
    while (lines_.nextData(fields_)) {
      if (!isOfElements) {
        addMember(fields_[0], "", SetKind::kNodes, LabelRange::kNode, set);
      } else {
        addMember(fields_[0], "", SetKind::kElements, faceOf(fields_.size() > 1 ? fields_[1] : ""),
                  set);
      }
    }
    return true;
  }

  void startInstance(const Keyword& keyword) {
    const auto part = parts_.find(lowerCase(keyword["part"]));
    if (part == parts_.end() || scope_ != &whole_) {
      lines_.fail("the part " + quote(keyword["part"]) +
                  " is not defined and ended above; do that first");
    }
    requireMemory(bytes_ += part->second.bytes(), name_);
    instance_ = part->second;
    instanceName_ = keyword["name"];
    scope_ = &instance_;
    move_ = {};
    turn_ = {};
    for (int line = 0; lines_.nextData(fields_); ++line) {
      if (line == 0 && fields_.size() <= 3) {
        move_ = point(0);
      } else if (line < 2 && fields_.size() <= 7) {
        turn_ = {point(0), point(3), real(6)};
      } else {
        lines_.fail(
            "an instance takes a line of 3 numbers to move it, and then one of 7 to turn it");
      }
    }
  }

  void finishInstance() {
    const auto shift = static_cast<std::int64_t>(shifts_.size() + 1) * kAbaqusLabels;
    if (scope_ != &instance_ || !shifts_.emplace(lowerCase(instanceName_), shift).second) {
      lines_.fail("this ends no instance, or one whose name is taken; give each its own");
    }
    for (auto& [label, point] : instance_.nodes) {
      for (int d = 0; d < 3; ++d) point[d] += move_[d];
      if (turn_.degrees != 0) point = turn_.of(point);
      if (!std::isfinite(point[0] + point[1] + point[2]))
        lines_.fail("the axis of the turn has no length");
    }
    whole_.addInstance(instance_, instanceName_, shift);
    scope_ = &whole_;
  }

  void noteWhatIsNotUsed(Notes& notes) {
    Spellings keywords = unused_;
    keywords.insert(unusedMaterials_.begin(), unusedMaterials_.end());
    if (!keywords.empty()) {
      notes.push_back(
          "only the mesh and its sets are read; give materials, supports and loads with "
          "--material, --fix and --load. Not used: " +
          spellingsOf(keywords));
    }
    if (!withSurplus_.empty()) {
      notes.push_back("elements list more nodes than their type " +
                      listed({withSurplus_.begin(), withSurplus_.end()}) +
                      " has; the surplus is skipped, as in CalculiX");
    }
    if (!leftOut_.empty()) {
      notes.push_back("elements of the type " + listed({leftOut_.begin(), leftOut_.end()}) +
                      " are not supported, and are ignored");
    }
    if (dimensions_.empty()) return;
    for (const auto& [caveat, type] : caveats_[*dimensions_.rbegin()]) {
      notes.push_back("the element type " + quote(type) + " " + caveat);
    }
    if (dimensions_.size() == 1) return;
    notes.emplace_back(
        "elements of a lower dimension than the body only mark sets, and add no "
        "stiffness");
  }

  AbaqusLines lines_;
  std::string name_;
  std::vector<std::string_view> fields_;
  AbaqusModel whole_;
  std::map<std::string, AbaqusModel> parts_;
  AbaqusModel instance_;
  AbaqusModel* scope_ = &whole_;  ///< where nodes, elements and sets go
  std::string instanceName_;
  Point move_{};
  Turn turn_{};
  /// What each instance adds to its labels, by its name in lower case.
  std::map<std::string, std::int64_t> shifts_;
  double bytes_ = 0;  ///< of copies, which could far exceed the size of the file
  Spellings unusedMaterials_;
  Spellings unused_;  ///< all others that would change the result
  std::set<std::string> withSurplus_;
  std::set<std::string> leftOut_;
  std::set<int> dimensions_;
  std::map<int, std::map<std::string, std::string>> caveats_;
};

}  // namespace

bool looksLikeAbaqusMesh(std::string_view text) {
  Scanner scanner(text, "");
  for (auto line = trimmed(scanner.nextLine()); !line.empty(); line = trimmed(scanner.nextLine())) {
    const std::string start = lowerCase(line.substr(0, 8));
    for (const char* keyword : {"*heading", "*node", "*include", "*part", "*element"}) {
      if (startsWith(start, keyword)) return true;
    }
  }
  return startsWith(trimmed(text), "*");
}

Mesh parseAbaqusMesh(std::string text, const std::string& name, const IncludeReader& include,
                     Notes& notes) {
  return AbaqusParser(std::move(text), name, include).parse(notes);
}

}  // namespace MueLuAMGe
