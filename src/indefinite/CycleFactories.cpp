// The prolongator, coarse matrix, smoother and coarse solver of an indefinite system.

#include "cycle/IndefiniteRelaxation.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/Smoothers.hpp"
#include "hierarchy/Dispersion.hpp"
#include "indefinite/IndefiniteFactory.hpp"
#include "indefinite/PivotingCoarseSolver.hpp"

namespace MueLuAMGe {
namespace {

class EnhancedPFactory : public IndefiniteFactory<TwoLevelFactory> {
 public:
  EnhancedPFactory() : IndefiniteFactory("BlockSaPFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputIndefiniteMatrix(fine);
    Input(coarse, "P");
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto given = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const IndefiniteSystem& system = systemOf(fine);
    LevelState& state = stateOf(fine);
    const std::string equations = choiceOf("sa: equations");
    const Enhancement how{option<int>("sa: steps"),
                          equations == "same" ? isNormal() : equations == "normal"};
    Prolongator p = BlockProlongation::of(given, state)->prolongator();
    if (how.steps > 0) {
      p = choiceOf("sa: method") == "ssor"
              ? smoothByIncompleteSsor(p, system, how, option<int>("sa: overlap"))
              : smoothByJacobi(std::move(p), system, how, option<double>("sa: damping factor"));
    }
    BlockProlongation::publish(
        BlockProlongation::create(std::move(p), state, given->getRangeMap(), given->getDomainMap()),
        option<bool>("assemble P"), state, coarse, *this);
  }
};

class IndefiniteRAPFactory : public IndefiniteFactory<TwoLevelFactory> {
 public:
  IndefiniteRAPFactory() : IndefiniteFactory("BlockRAPFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputIndefiniteMatrix(fine);
    Input(coarse, "P");
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto p = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const IndefiniteSystem& system = systemOf(fine);
    LevelState& state = stateOf(fine);
    const RCP<BlockProlongation> blocks = BlockProlongation::of(p, state);
    GalerkinProduct product = isNormal() ? normalGalerkinProduct(blocks->prolongator(), system)
                                         : galerkinProduct(blocks->prolongator(), system);
    // Resonances at a sign change are no waves, and say nothing of the rest of the body.
    const bool changesSign = std::count(system.isolated.begin(), system.isolated.end(), 1) > 0;
    if (choiceOf(kEquationsOption) == "auto" && !system.nodes.comm().any(changesSign)) {
      keepDispersionScales(*unwrap(Get<RCP<XMatrix>>(fine, "A")), system, blocks->prolongator(),
                           product.magnitudes, coarse);
    }
    blocks->compact();
    state.release();

    const RCP<const Map> map = unwrap(p->getDomainMap());
    const RCP<XMatrix> matrix = wrap(toTpetra(product.matrix, {}, map, product.columns, map));
    LevelState::of(coarse).adopt(
        matrix, std::make_shared<IndefiniteSystem>(
                    Numbering(rowMapOf(map), product.columns.ownedStarts()), product.columns,
                    std::move(product.matrix), product.magnitudes));
    Set(coarse, "A", matrix);
  }
};

class IndefiniteSmootherFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  IndefiniteSmootherFactory() : IndefiniteFactory("BlockSmootherFactory") {}

  void DeclareInput(Level& level) const override { inputIndefiniteMatrix(level); }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const IndefiniteSystem& system = systemOf(level);
    if (choiceOf("smoother: method") == "chebyshev")
      throw InputError("Chebyshev needs a definite matrix; set \"smoother: method\" to auto");
    if (choiceOf("smoother: method") == "schwarz")
      stateOf(level).warnings.emplace_back(
          "Schwarz needs a definite matrix, so SSOR smooths instead");
    const bool single = choiceOf("smoother: precision") == "single" && !isNormal();
    const Precision precision = single ? Precision::single : Precision::full;
    stateOf(level).precision = precision;
    const int sweeps = option<int>("smoother: sweeps");
    publishSmoother(
        *this, level,
        Teuchos::rcp(new BlockSmoother(
            Get<RCP<XMatrix>>(level, "A"),
            isNormal() ? "SSOR on the normal equations" : "block SSOR",
            isNormal() ? normalStage(system, sweeps) : sourceStage(system, precision, sweeps))));
  }
};

class PivotingSolverFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  PivotingSolverFactory() : IndefiniteFactory("DenseSolverFactory") {}

  void DeclareInput(Level& level) const override {
    Input(level, "A");
    mark(level);
  }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const Precision precision = level.GetLevelID() == 0
                                    ? Precision::full
                                    : LevelState::of(*level.GetPreviousLevel()).precision;
    const auto smoother = Teuchos::rcp(
        new PivotingCoarseSolver(Get<RCP<XMatrix>>(level, "A"), stateOf(level).system(), precision,
                                 option<int>("coarse: max megabytes")));
    if (!level.IsAvailable(kDispersionScales)) smoother->solver.settle();
    if (const int nullity = smoother->solver.nullPivots(); nullity > 0) {
      note(level, "null pivots", nullity);
      const std::string count =
          std::to_string(nullity) + (nullity == 1 ? " null vector" : " null vectors");
      stateOf(level).warnings.push_back(
          level.GetLevelID() == 0
              ? "the matrix is singular, with " + count + ", so a solution is not unique"
              : "the coarse level has " + count +
                    ": the matrix is singular, or coarse functions depend on each other");
    }
    publishSmoother(*this, level, smoother);
  }
};

}  // namespace

std::vector<FactoryMaker> indefiniteCycleFactories() {
  return {ifIndefinite<EnhancedPFactory>("BlockSaPFactory"),
          ifIndefinite<IndefiniteRAPFactory>("BlockRAPFactory"),
          ifIndefinite<IndefiniteSmootherFactory>("BlockSmootherFactory"),
          ifIndefinite<PivotingSolverFactory>("DenseSolverFactory")};
}

}  // namespace MueLuAMGe
