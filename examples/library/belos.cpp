// A finite element assembly loop (Plate.hpp), and a solve with Belos.

#include <MueLuAMGe/Preconditioner.hpp>

#include "Plate.hpp"
#include "SolveWithBelos.hpp"

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  const Plate plate;
  // In the place of MueLu::CreateTpetraPreconditioner.
  const auto preconditioner = MueLuAMGe::createPreconditioner(plate.matrix, *plate.elements);
  return solveWithBelos(plate.matrix, preconditioner) ? 0 : 1;
}
