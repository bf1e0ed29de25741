#pragma once

#include <string>
#include <vector>

#include "gallery/mesh/Material.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// Values for a physical group; for the whole body if `group` is empty.
struct GroupValues {
  std::string group;
  NamedValues values;
};

/// What to solve on a mesh. Loads add up. Where supports or materials overlap, the later value of
/// each name holds, except that values for the whole body yield to those for groups.
/// docs/how-to/meshes.md gives the names of the values and the defaults.
struct MeshModel {
  Physics physics = Physics::kDiffusion;
  std::vector<GroupValues> materials;
  std::vector<GroupValues> supports;
  std::vector<GroupValues> loads;
  bool wantsDefaultLoad = true;  ///< if neither loads nor supports drive the problem
};

struct MeshProblem {
  /// Numbered node by node. Its solution is zero at the supports.
  Problem problem;
  /// For each unknown, what must be added to that solution: the values given to the supports.
  std::vector<double> prescribed;
  /// The defaults that were used.
  std::vector<std::string> notes;
};

/// Throws InputError.
MeshProblem makeMeshProblem(const Mesh& mesh, const MeshModel& model);

}  // namespace MueLuAMGe
