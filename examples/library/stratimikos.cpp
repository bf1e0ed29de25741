// One call registers the preconditioner; the deck, given as the argument, does the rest.

#include <MueLuAMGe/Stratimikos.hpp>
#include <Stratimikos_DefaultLinearSolverBuilder.hpp>
#include <Teuchos_XMLParameterListCoreHelpers.hpp>
#include <Thyra_LinearOpWithSolveFactoryHelpers.hpp>
#include <iostream>

#include "Plate.hpp"

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  if (argc != 2) {
    std::cerr << "usage: example_stratimikos DECK.xml\n";
    return 2;
  }
  const Plate plate;
  Stratimikos::DefaultLinearSolverBuilder builder;
  MueLuAMGe::enableMueLuAMGe(builder, plate.elements);
  builder.setParameterList(Teuchos::getParametersFromXmlFile(argv[1]));

  const auto matrix =
      Thyra::createConstLinearOp(Teuchos::RCP<const MueLuAMGe::Operator>(plate.matrix));
  const auto strategy = builder.createLinearSolveStrategy("");
  const auto solver = strategy->createOp();
  const auto x = Thyra::createMember(matrix->domain());
  const auto b = Thyra::createMember(matrix->range());
  Thyra::assign(b.ptr(), 1.0);
  // As in a Newton iteration, the second set-up keeps what the deck's "reuse: type" says.
  for (int step = 0; step < 2; ++step) {
    Thyra::initializeOp<double>(*strategy, matrix, solver.ptr());
    Thyra::assign(x.ptr(), 0.0);
    const auto status = Thyra::solve<double>(*solver, Thyra::NOTRANS, *b, x.ptr());
    if (status.solveStatus != Thyra::SOLVE_STATUS_CONVERGED) return 1;
  }
  return 0;
}
