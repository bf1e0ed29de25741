#pragma once

// Between the input's numbering on one rank and the system that is spread over all.

#include "cli/input/Input.hpp"
#include "io/DenseTable.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Cli {

struct PreparedInput {
  LinearSystem system;
  std::optional<MeshInput> mesh;
  std::vector<std::string> notes;  ///< on what the input leaves out, or seems to get wrong
};

/// Reads and assembles the input, and says on `out` what it is. Collective.
PreparedInput prepareInput(const Options& options, const Communicator& comm, std::ostream& out);

/// The whole of a multivector in the order of its global ids on rank 0; elsewhere no rows.
DenseTable gatherTable(const MultiVector& vectors, const Communicator& comm);

/// The same for solutions of the system, with the values of its constrained unknowns filled in.
DenseTable gatherSolution(const LinearSystem& system, const MultiVector& solution,
                          const Communicator& comm);

}  // namespace MueLuAMGe::Cli
