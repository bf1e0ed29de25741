#pragma once

namespace MueLuAMGe::Python {

/// Starts MPI and Kokkos unless they are running, as MPI is after mpi4py. What it starts is ended
/// when the process exits, after Python has freed its objects.
void startRuntime();

}  // namespace MueLuAMGe::Python
