#include "elements/level/MatrixChecks.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

void requireRoom(const SparseSolver& solver, std::size_t rows, int megabytes) {
  const auto needed = std::llround(std::ceil(solver.cost().megabytes));
  if (needed <= megabytes) return;
  throw InputError(
      "a factor of the " + std::to_string(rows) + " rows of the coarsest level needs " +
      std::to_string(needed) + " MB or more; raise \"coarse: max megabytes\" from " +
      std::to_string(megabytes) + ", or coarsen faster with \"agglomeration: layers\"");
}

std::string nullPivotWarning(int level, int nullity) {
  const std::string count =
      std::to_string(nullity) + (nullity == 1 ? " null vector" : " null vectors");
  return level == 0 ? "the matrix is singular, with " + count + ", so a solution is not unique"
                    : "the coarse level has " + count +
                          ": the matrix is singular, or coarse functions depend on each other";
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
    const bool dense =
        small && !settings.allowsIndefinite() && !blocksOn(level).system().unsymmetric;
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    publishSmoother(
        *this, level,
        dense ? RCP<AnySmoother>(new DenseCoarseSolver(matrix, blocksOn(level).system(),
                                                       settings.get<double>("coarse: shift")))
              : sparseSolver(level, matrix));
  }

 private:
  RCP<AnySmoother> sparseSolver(Level& level, const RCP<XMatrix>& matrix) const {
    const Settings settings = settingsOn(level);
    const bool indefinite = settings.allowsIndefinite();
    std::optional<Analysis> analysis = contextOf(level).stop.takeAnalysis(level.GetLevelID());
    if (const auto product = takeGalerkinProduct(level, matrix); !analysis)
      analysis.emplace(level, matrix, product.get(), indefinite);
    LevelRecord& record = recordOf(level) = {{}, analysis->warnings, analysis->isSymmetric, {}, {}};
    SparseSolver& solver = *analysis->solver;
    if (indefinite)
      requireRoom(solver, matrix->getGlobalNumRows(), settings.get<int>("coarse: max megabytes"));

    std::vector<double> shift = analysis->magnitudes;
    for (double& entry : shift) entry *= indefinite ? 0 : settings.get<double>("coarse: shift");
    solver.factor(shift);
    if (!indefinite && analysis->isSymmetric && solver.negativePivots() > 0)
      throw InputError(std::string("the matrix is indefinite; ") + kIndefiniteRemedy);
    if (const int nullity = solver.nullPivots(); nullity > 0) {
      note(level, "null pivots", nullity);
      if (indefinite) record.warnings.push_back(nullPivotWarning(level.GetLevelID(), nullity));
    }
    return Teuchos::rcp(new SparseCoarseSolver(matrix, analysis->solver));
  }
};

}  // namespace

RCP<MueLu::Factory> newDenseSolverFactory() { return Teuchos::rcp(new DenseSolverFactory); }

}  // namespace MueLuAMGe
