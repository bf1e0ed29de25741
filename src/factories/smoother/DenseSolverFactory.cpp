#include "elements/level/MatrixChecks.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

void requireRoom(const SparseSolver& solver, const Level& level, std::size_t rows, int megabytes) {
  const auto needed = std::llround(std::ceil(solver.cost().megabytes));
  if (needed <= megabytes) return;
  throw InputError(
      "a factor of the " + std::to_string(rows) + " rows of the coarsest level needs " +
      std::to_string(needed) + " MB or more; raise \"coarse: max megabytes\" from " +
      std::to_string(megabytes) +
      (level.GetLevelID() > 0 ? ", or coarsen faster with \"agglomeration: layers\"" : ""));
}

class DenseSolverFactory : public OneLevelFactory {
 public:
  DenseSolverFactory() : OneLevelFactory("DenseSolverFactory") {}

  void DeclareInput(Level& level) const override {
    Input(level, "A");
    inputBlocks(level);
  }

  void Build(Level& level) const override {
    const auto matrix = Get<RCP<XMatrix>>(level, "A");
    finishFinerSmoothers(level, *matrix);
    const Settings settings = settingsOn(level);
    const bool small = matrix->getGlobalNumRows() <=
                       static_cast<std::size_t>(settings.get<int>("coarse: max dense size"));
    std::optional<Analysis> analysis = contextOf(level).stop.takeAnalysis(level.GetLevelID());
    const bool dense = small && !settings.allowsIndefinite() &&
                       !(analysis && !analysis->isSymmetric) &&
                       !blocksOn(level).system().unsymmetric;
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    publishSmoother(
        *this, level,
        dense ? denseSolver(level, matrix) : sparseSolver(level, matrix, std::move(analysis)));
  }

 private:
  void noteNullPivots(Level& level, const XMatrix& matrix, int count) const {
    if (count > 0) note(level, "null pivots", count);
    recordOf(level).blursNullSpace = settingsOn(level).get<double>("coarse: shift") > 0;
    recordOf(level).nullPivots = matrix.getRowMap()->getComm()->getRank() == 0 ? count : 0;
  }

  RCP<AnySmoother> denseSolver(Level& level, const RCP<XMatrix>& matrix) const {
    const auto made = Teuchos::rcp(new DenseCoarseSolver(
        matrix, blocksOn(level).system(), settingsOn(level).get<double>("coarse: shift")));
    noteNullPivots(level, *matrix, made->solver().nullPivots());
    return made;
  }

  RCP<AnySmoother> sparseSolver(Level& level, const RCP<XMatrix>& matrix,
                                std::optional<Analysis> analysis) const {
    const Settings settings = settingsOn(level);
    const bool indefinite = settings.allowsIndefinite();
    if (const auto product = takeGalerkinProduct(level, matrix); !analysis)
      analysis.emplace(level, matrix, product.get(), indefinite);
    recordOf(level) = {{}, analysis->warnings, analysis->isSymmetric, {}, {}};
    SparseSolver& solver = *analysis->solver;
    if (indefinite)
      requireRoom(solver, level, matrix->getGlobalNumRows(),
                  settings.get<int>("coarse: max megabytes"));

    std::vector<double> shift = analysis->magnitudes;
    for (double& entry : shift) entry *= indefinite ? 0 : settings.get<double>("coarse: shift");
    solver.factor(shift);
    if (!indefinite && analysis->isSymmetric && solver.negativePivots() > 0)
      throw InputError(std::string("the matrix is indefinite; ") + kIndefiniteRemedy);
    recordOf(level).isDefinite = !indefinite;
    noteNullPivots(level, *matrix, solver.nullPivots());
    return Teuchos::rcp(new SparseCoarseSolver(matrix, analysis->solver));
  }
};

}  // namespace

RCP<MueLu::Factory> newDenseSolverFactory() { return Teuchos::rcp(new DenseSolverFactory); }

}  // namespace MueLuAMGe
