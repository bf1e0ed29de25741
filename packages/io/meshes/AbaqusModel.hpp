#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "io/Notes.hpp"
#include "io/meshes/AbaqusElement.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe {

enum class SetKind { kNodes, kElements, kSurface };

/// Some members of a set: those of the labels first, first + step, ..., last that exist.
struct LabelRange {
  enum Meaning { kNode = -3, kNodesOfElement = -2, kFreeFaces = -1, kElement = 0, kEdges = 10 };

  std::int64_t first;
  std::int64_t last;
  std::int64_t step;
  int meaning;  ///< or, from 1, that face of an element, and beyond kEdges that edge or end
};

struct AbaqusSet {
  std::string name;  ///< as it was first spelled
  std::vector<LabelRange> members;

  void add(std::int64_t label, int meaning);
  /// Sets that name each other would otherwise double with each keyword.
  void dropRepeats();
};

/// About the axis from `a` to `b`.
struct Turn {
  Point a;
  Point b;
  double degrees;

  Point of(const Point& point) const;
};

/// A part or the whole model, by its labels. Instance i adds i kAbaqusLabels to those of its part.
struct AbaqusModel {
  std::vector<std::pair<std::int64_t, Point>> nodes;
  std::vector<std::pair<std::int64_t, AbaqusKind>> elements;
  std::vector<std::int64_t> elementNodes;  ///< element after element, in our order
  std::map<std::pair<SetKind, std::string>, AbaqusSet> sets;  ///< by their names in lower case

  /// Makes it if it is new.
  AbaqusSet& set(SetKind kind, const std::string& name);
  /// Its labels are shifted, and its sets get the prefix "name.".
  void addInstance(const AbaqusModel& part, const std::string& name, std::int64_t shift);
  /// Roughly, for the limit on memory.
  double bytes() const;
};

Mesh meshOfModel(AbaqusModel model, const std::string& file, Notes& notes);

}  // namespace MueLuAMGe
