#pragma once

#include "io/meshes/AbaqusLines.hpp"
#include "io/meshes/AbaqusModel.hpp"

namespace MueLuAMGe {

/// What each instance adds to its labels, by its name in lower case.
using InstanceShifts = std::map<std::string, std::int64_t>;

/// Reads the data of *NSET, *ELSET and *SURFACE into a part or the whole model.
class AbaqusSetReader {
 public:
  /// `bytes` counts the memory of sets that are copied into others.
  AbaqusSetReader(AbaqusLines& lines, AbaqusModel& scope, const InstanceShifts& shifts,
                  double& bytes)
      : lines_(lines), scope_(scope), shifts_(shifts), bytes_(bytes) {}

  void readSet(const Keyword& keyword, SetKind kind);
  /// False, with nothing read, unless the surface lists elements or nodes.
  bool readSurface(const Keyword& keyword);

 private:
  std::int64_t shiftOf(const std::string& instance) const;
  /// Adds a label or the members of a set; either may have the prefix "instance.".
  void addMember(std::string_view field, const std::string& instance, SetKind kind, int meaning,
                 AbaqusSet& set);
  AbaqusSet& requiredSet(SetKind kind, const Keyword& keyword, const std::string& parameter);
  int faceOf(std::string_view field) const;

  AbaqusLines& lines_;
  AbaqusModel& scope_;
  const InstanceShifts& shifts_;
  double& bytes_;
  std::vector<std::string_view> fields_;
};

}  // namespace MueLuAMGe
