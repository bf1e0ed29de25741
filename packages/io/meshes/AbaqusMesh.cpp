#include "io/meshes/AbaqusMesh.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "io/Limits.hpp"
#include "io/meshes/AbaqusModel.hpp"
#include "io/meshes/AbaqusVocabulary.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

/// Turns it about the axis from `a` to `b`, by Rodrigues' formula.
Point rotatedPoint(const Point& point, const Point& a, const Point& b, double degrees) {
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

class AbaqusParser {
 public:
  AbaqusParser(std::string text, const std::string& name, const IncludeReader& include)
      : lines_(std::move(text), name, include), name_(name) {}

  Mesh parse(Notes& notes) {
    while (const std::optional<Keyword> keyword = lines_.nextKeyword()) read(*keyword);
    if (scope_ != &whole_) fail("*END PART or *END INSTANCE is missing; is the file truncated?");
    if (shifts_.empty() && whole_.elements.empty() && parts_.size() == 1) {
      whole_ = std::move(parts_.begin()->second);
    } else if (shifts_.empty() && !parts_.empty()) {
      fail("the parts are in no assembly; add an *INSTANCE of each");
    }
    noteWhatIsNotUsed(notes);
    return meshOfModel(std::move(whole_), name_, notes);
  }

 private:
  [[noreturn]] void fail(const std::string& complaint) const { lines_.scanner().fail(complaint); }

  void read(const Keyword& keyword) {
    const std::string& name = keyword.name;
    if (name == "node") return readNodes(keyword);
    if (name == "element") return readElements(keyword);
    if (name == "nset") return readSet(keyword, SetKind::kNodes);
    if (name == "elset") return readSet(keyword, SetKind::kElements);
    if (name == "surface") return readSurface(keyword);
    if (name == "instance") return startInstance(keyword);
    if (name == "endinstance") return finishInstance();
    if (name == "part" || name == "endpart") {
      scope_ = name == "part" ? &parts_[lowerCase(keyword["name"])] : &whole_;
      return;
    }
    const KeywordEffect effect = effectOf(name);
    if (effect == KeywordEffect::kOnResult) unused_.try_emplace(name, keyword.spelling);
    if (effect == KeywordEffect::kOnMesh && (name != "system" || lines_.nextData(fields_))) {
      fail(quote(keyword.spelling) +
           " makes or moves nodes or elements, and is not supported; export a mesh that lists all");
    }
  }

  std::int64_t label(std::string_view field) const {
    const std::int64_t value = lines_.scanner().integer(field);
    if (value < 0 || value >= kLabelsPerInstance)
      fail("the label " + quote(field) + " is out of range");
    return value;
  }

  /// Blank fields are zero.
  double real(std::size_t i) const {
    return i >= fields_.size() || fields_[i].empty() ? 0 : lines_.scanner().real(fields_[i]);
  }
  Point point(std::size_t first) const { return {real(first), real(first + 1), real(first + 2)}; }

  /// Counts what is copied, which could far exceed the size of the file.
  void requireRoom(double bytes) { requireMemory(bytes_ += bytes, name_); }

  static void append(AbaqusSet* set, std::int64_t label, int meaning) {
    if (set == nullptr) return;
    LabelRange* last = set->members.empty() ? nullptr : &set->members.back();
    if (last != nullptr && last->meaning == meaning && last->step == 1 && last->last + 1 == label) {
      last->last = label;
    } else {
      set->members.push_back({label, label, 1, meaning});
    }
  }

  AbaqusSet* optionalSet(SetKind kind, const std::string& name) {
    return name.empty() ? nullptr : &scope_->set(kind, name);
  }

  void readNodes(const Keyword& keyword) {
    const std::string system = lowerCase(keyword["system"]);
    if (!system.empty() && system != "r") fail("only SYSTEM=R is read; give x, y and z");
    AbaqusSet* set = optionalSet(SetKind::kNodes, keyword["nset"]);
    if (keyword.has("input")) lines_.enter(keyword);
    while (lines_.nextData(fields_)) {
      const double normal = std::hypot(real(4), real(5), real(6));
      if (fields_.size() > 7 || (normal != 0 && std::abs(normal - 1) > 1e-2)) {
        fail("a node has a label and up to three coordinates; write them with decimal points");
      }
      scope_->nodes.emplace_back(label(fields_[0]), point(1));
      append(set, scope_->nodes.back().first, LabelRange::kNode);
    }
  }

  void readElements(const Keyword& keyword) {
    const std::string typeName = keyword["type"];
    const AbaqusElement element = abaqusElement(typeName);
    if (typeName.empty() || (element.type == nullptr && element.isSolid)) {
      fail("the element type " + quote(typeName) +
           " is not supported; give TYPE=C3D4, 5, 6, 8, 10, 13, 15, 20 or 27");
    }
    AbaqusSet* set = optionalSet(SetKind::kElements, keyword["elset"]);
    if (element.type == nullptr) {
      leftOut_.insert(quote(typeName));
      return;
    }
    if (!element.caveat.empty()) caveats_[element.type->dimension][element.caveat] = typeName;
    dimensions_.insert(element.type->dimension);
    if (keyword.has("input")) lines_.enter(keyword);
    const std::size_t count = element.order.size();
    std::vector<std::int64_t> labels;
    while (lines_.nextData(fields_)) {
      for (const std::string_view field : fields_) labels.push_back(label(field));
      if (labels.size() <= count) continue;
      if (labels.size() > count + (element.isBeam ? 2 : 1)) break;
      const std::size_t first = scope_->elementNodes.size();
      scope_->elementNodes.resize(first + count);
      for (std::size_t i = 0; i < count; ++i) {
        scope_->elementNodes[first + element.order[i]] = labels[i + 1];
      }
      scope_->elements.emplace_back(labels[0], element.type);
      append(set, labels[0], LabelRange::kElement);
      labels.clear();
    }
    if (labels.empty()) return;
    fail("element " + std::to_string(labels[0]) + " does not have the " + std::to_string(count) +
         " nodes of " + quote(typeName) + "; correct the type, or complete the line");
  }

  std::int64_t shiftOf(const std::string& instance) const {
    if (instance.empty()) return 0;
    const auto found = shifts_.find(lowerCase(instance));
    if (found == shifts_.end() || scope_ != &whole_) {
      fail("there is no instance " + quote(instance) + " here; define it first");
    }
    return found->second;
  }

  /// Adds a label or the members of a set; either may have the prefix "instance.".
  void addMember(std::string_view field, const std::string& instance, SetKind kind, int meaning,
                 AbaqusSet& set) {
    if (parseInteger(field)) return append(&set, shiftOf(instance) + label(field), meaning);
    const std::string name = (instance.empty() ? "" : instance + ".") + withoutQuotes(field);
    if (const auto found = scope_->sets.find({kind, lowerCase(name)});
        found != scope_->sets.end()) {
      if (&found->second == &set) return;
      requireRoom(static_cast<double>(found->second.members.size() * 2 * sizeof(LabelRange)));
      for (LabelRange range : found->second.members) {
        if (range.meaning == LabelRange::kElement) range.meaning = meaning;
        set.members.push_back(range);
      }
      return;
    }
    const std::size_t dot = name.rfind('.');
    if (dot == std::string::npos || !parseInteger(name.substr(dot + 1))) {
      fail(quote(field) +
           " is no label and no set that is defined above; separate members by commas");
    }
    append(&set, shiftOf(name.substr(0, dot)) + label(name.substr(dot + 1)), meaning);
  }

  static std::string withoutQuotes(std::string_view field) {
    std::string name(field);
    name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
    return name;
  }

  AbaqusSet& requiredSet(SetKind kind, const Keyword& keyword, const std::string& parameter) {
    if (keyword[parameter].empty()) fail("the set has no name; add " + parameter + "=name");
    return scope_->set(kind, keyword[parameter]);
  }

  void readSet(const Keyword& keyword, SetKind kind) {
    AbaqusSet& set = requiredSet(kind, keyword, keyword.name);
    const int meaning = kind == SetKind::kNodes ? LabelRange::kNode : LabelRange::kElement;
    const std::string instance = keyword["instance"];
    const bool isGenerated = keyword.has("generate") || keyword.has("gen");
    if (kind == SetKind::kNodes && keyword.has("elset")) {
      addMember(keyword["elset"], instance, SetKind::kElements, LabelRange::kNodesOfElement, set);
    }
    if (keyword.has("input")) lines_.enter(keyword);
    while (lines_.nextData(fields_)) {
      for (std::size_t i = 0; !isGenerated && i < fields_.size(); ++i) {
        if (!fields_[i].empty()) addMember(fields_[i], instance, kind, meaning, set);
      }
      if (!isGenerated) continue;
      if (fields_.size() < 2 || fields_.size() > 3) fail("GENERATE takes first, last and step");
      const std::int64_t step = fields_.size() == 3 ? label(fields_[2]) : 1;
      const std::int64_t shift = shiftOf(instance);
      set.members.push_back({shift + label(fields_[0]), shift + label(fields_[1]), step, meaning});
      if (step == 0 || label(fields_[1]) < label(fields_[0])) {
        fail("GENERATE must count up from first to last, by a step of at least 1");
      }
    }
  }

  int faceOf(std::string_view field) const {
    const std::string face = lowerCase(field);
    if (face.empty()) return LabelRange::kFreeFaces;
    if (face == "spos" || face == "sneg" || face == "sp" || face == "sn")
      return LabelRange::kElement;
    const std::size_t digit = face.size() - 1;
    if ((face[0] != 's' && face[0] != 'e') || face[digit] < '1' || face[digit] > '6') {
      fail("the face " + quote(field) + " is not known; write S1 to S6, E1 to E4, SPOS or SNEG");
    }
    return face[digit] - '0';
  }

  void readSurface(const Keyword& keyword) {
    const std::string type = lowerCase(keyword["type"]);
    if ((!type.empty() && type != "element" && type != "node") || keyword.has("combine") ||
        keyword.has("crop")) {
      unused_.try_emplace("surface", "*SURFACE of another kind than elements or nodes");
      return;
    }
    AbaqusSet& set = requiredSet(SetKind::kSurface, keyword, "name");
    while (lines_.nextData(fields_)) {
      if (type == "node") {
        addMember(fields_[0], "", SetKind::kNodes, LabelRange::kNode, set);
      } else {
        addMember(fields_[0], "", SetKind::kElements, faceOf(fields_.size() > 1 ? fields_[1] : ""),
                  set);
      }
    }
  }

  void startInstance(const Keyword& keyword) {
    const auto part = parts_.find(lowerCase(keyword["part"]));
    if (part == parts_.end() || scope_ != &whole_) {
      fail("the part " + quote(keyword["part"]) + " is not defined and ended above; do that first");
    }
    requireRoom(part->second.bytes());
    instance_ = part->second;
    instanceName_ = keyword["name"];
    scope_ = &instance_;
    placement_.clear();
    while (lines_.nextData(fields_)) {
      if (placement_.size() > 3 || fields_.size() > (placement_.empty() ? 3 : 7)) {
        fail("an instance takes a line of 3 numbers to move it, and then one of 7 to turn it");
      }
      for (std::size_t i = 0, count = placement_.empty() ? 3 : 7; i < count; ++i) {
        placement_.push_back(real(i));
      }
    }
    placement_.resize(10, 0.0);
  }

  void finishInstance() {
    const auto shift = static_cast<std::int64_t>(shifts_.size() + 1) * kLabelsPerInstance;
    if (scope_ != &instance_ || !shifts_.emplace(lowerCase(instanceName_), shift).second) {
      fail("this ends no instance, or one whose name is taken; give each its own");
    }
    const std::vector<double>& p = placement_;
    for (auto& [label, point] : instance_.nodes) {
      for (int d = 0; d < 3; ++d) point[d] += p[d];
      if (p[9] != 0) point = rotatedPoint(point, {p[3], p[4], p[5]}, {p[6], p[7], p[8]}, p[9]);
      if (!std::isfinite(point[0] + point[1] + point[2]))
        fail("the axis of the turn has no length");
    }
    whole_.addInstance(instance_, instanceName_, shift);
    scope_ = &whole_;
  }

  void noteWhatIsNotUsed(Notes& notes) {
    std::vector<std::string> keywords;
    for (const auto& [name, spelling] : unused_) keywords.push_back(spelling);
    if (!keywords.empty()) {
      notes.push_back(
          "only the mesh and its sets are read; give materials, supports and loads with "
          "--material, --fix and --load. Not used: " +
          listed(keywords));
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
  std::vector<double> placement_;  ///< a shift, two points of an axis, and an angle
  std::map<std::string, std::int64_t> shifts_;
  double bytes_ = 0;
  std::map<std::string, std::string> unused_;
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
