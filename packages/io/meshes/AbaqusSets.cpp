#include "io/meshes/AbaqusSets.hpp"

#include <algorithm>

#include "io/Limits.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

std::string withoutQuotes(std::string_view field) {
  std::string name(field);
  name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
  return name;
}

}  // namespace

std::int64_t AbaqusSetReader::shiftOf(const std::string& instance) const {
  if (instance.empty()) return 0;
  const auto found = shifts_.find(lowerCase(instance));
  if (found == shifts_.end()) {
    lines_.fail("there is no instance " + quote(instance) + "; define it first");
  }
  return found->second;
}

void AbaqusSetReader::addMember(std::string_view field, const std::string& instance, SetKind kind,
                                int meaning, AbaqusSet& set) {
  if (parseInteger(field)) return set.add(shiftOf(instance) + lines_.label(field), meaning);
  const std::string name = (instance.empty() ? "" : instance + ".") + withoutQuotes(field);
  if (const auto found = scope_.sets.find({kind, lowerCase(name)}); found != scope_.sets.end()) {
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

AbaqusSet& AbaqusSetReader::requiredSet(SetKind kind, const Keyword& keyword,
                                        const std::string& parameter) {
  if (keyword[parameter].empty()) lines_.fail("the set has no name; add " + parameter + "=name");
  return scope_.set(kind, keyword[parameter]);
}

void AbaqusSetReader::readSet(const Keyword& keyword, SetKind kind) {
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

int AbaqusSetReader::faceOf(std::string_view field) const {
  const std::string face = lowerCase(field);
  if (face.empty()) return LabelRange::kFreeFaces;
  if (isAmong("spos sneg sp sn", face)) return LabelRange::kElement;
  if (!isAmong("s1 s2 s3 s4 s5 s6 e1 e2 e3 e4 end1 end2", face)) {
    lines_.fail("the face " + quote(field) +
                " is not known; write S1 to S6, E1 to E4, SPOS or SNEG");
  }
  return face.back() - '0' + (face[0] == 'e' ? LabelRange::kEdges : 0);
}

bool AbaqusSetReader::readSurface(const Keyword& keyword) {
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

}  // namespace MueLuAMGe
