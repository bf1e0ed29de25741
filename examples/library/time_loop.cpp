// The material changes from step to step, and the local bases of the first step are kept.

#include <MueLuAMGe/Preconditioner.hpp>

#include "Plate.hpp"
#include "SolveWithBelos.hpp"

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  Plate plate;
  Teuchos::ParameterList parameters;
  parameters.set("multigrid algorithm", "spectral").set("reuse: type", "bases");
  const auto preconditioner =
      MueLuAMGe::createPreconditioner(plate.matrix, *plate.elements, parameters);
  for (int step = 1; step <= 3; ++step) {
    plate.assemble(1e4 * (1 + step));
    MueLuAMGe::reusePreconditioner(plate.matrix, *plate.elements, *preconditioner);
    if (!solveWithBelos(plate.matrix, preconditioner)) return 1;
  }
}
