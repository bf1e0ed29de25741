#include <MueLu_DirectSolver.hpp>

#include "factories/Factories.hpp"
#include "factories/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

RCP<AnySmoother> sparseSolver(const RCP<XMatrix>& matrix) {
  Level level;
  startLoneLevel(level, matrix);
  const auto solver =
      Teuchos::rcp(new MueLu::DirectSolver<Scalar, LocalOrdinal, GlobalOrdinal, Node>("Klu"));
  solver->SetFactory("A", MueLu::NoFactory::getRCP());
  level.Request(*solver);
  solver->Setup(level);
  return solver;
}

}  // namespace

void DenseSolverFactory::DeclareInput(Level& level) const { Input(level, "A"); }

void DenseSolverFactory::Build(Level& level) const {
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  const auto matrix = Get<RCP<XMatrix>>(level, "A");
  const BlockSystem& system = stateOf(level).system();
  const RCP<AnySmoother> solver =
      matrix->getGlobalNumRows() <= static_cast<std::size_t>(option<int>("coarse: max dense size"))
          ? RCP<AnySmoother>(new DenseCoarseSolver(matrix, system, option<double>("coarse: shift")))
          : sparseSolver(matrix);
  publishSmoother(*this, level, solver);
}

}  // namespace MueLuAMGe
