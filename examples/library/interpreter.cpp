// The default method through the application's own ParameterListInterpreter.

#include <MueLuAMGe/FactoryFactory.hpp>
#include <MueLuAMGe/Preconditioner.hpp>
#include <MueLu_ParameterListInterpreter.hpp>

#include "Plate.hpp"
#include "SolveWithBelos.hpp"

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  const Plate plate;
  Teuchos::ParameterList list = MueLuAMGe::plannedParameters(plate.matrix, *plate.elements);
  const MueLu::ParameterListInterpreter<> interpreter(list, plate.matrix->getComm(),
                                                      MueLuAMGe::makeFactoryFactory());
  const auto hierarchy = interpreter.CreateHierarchy();
  MueLu::Level& finest = *hierarchy->GetLevel(0);
  finest.Set("A", MueLu::TpetraCrs_To_XpetraMatrix(plate.matrix));
  finest.Set<Teuchos::RCP<const MueLuAMGe::Elements>>("Elements", plate.elements);
  interpreter.SetupHierarchy(*hierarchy);
  return solveWithBelos(plate.matrix, MueLuAMGe::wrapHierarchy(hierarchy, list)) ? 0 : 1;
}
