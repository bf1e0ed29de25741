#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments/Options.hpp"
#include "io/Notes.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"
#include "problem/Mesh.hpp"

namespace MueLuAMGe::Cli {

/// What rank 0 keeps of a mesh, to write results on it.
struct MeshInput {
  Mesh mesh;
  std::vector<double> prescribed;  ///< the supports' values, for each unknown
};

struct PreparedInput {
  LinearSystem system;
  std::optional<MeshInput> mesh;
  Notes notes;  ///< on rank 0
};

/// Reads or makes the problem that the options name, assembles it, and says on `out` what it is.
/// Collective.
PreparedInput prepareInput(const Options& options, const Communicator& comm, std::ostream& out);

}  // namespace MueLuAMGe::Cli
