#pragma once

#include <mpi.h>

#include <ostream>

namespace MueLuAMGe::Cli {

enum ExitStatus { kSuccess = 0, kNotConverged = 1, kBadInput = 2 };

/// The amge program, once MPI and Kokkos run. Only rank 0 writes to the streams, unless some
/// ranks fail alone: then these tell why, and abort the job. Collective.
ExitStatus runProgram(int argc, const char* const* argv, MPI_Comm comm, std::ostream& out,
                      std::ostream& errors);

}  // namespace MueLuAMGe::Cli
