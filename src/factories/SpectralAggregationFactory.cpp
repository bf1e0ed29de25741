#include "elements/ComplexityBudget.hpp"
#include "elements/PatchTwins.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {
namespace {

/// A level may take a share of the remaining budget, and must keep the modes below a share of the
/// threshold. Coarse levels are cheap, and a cycle that is starved there stalls, so they get more.
struct BudgetShares {
  double ofRemaining;
  double ofThreshold;
};
constexpr BudgetShares kFinestShares{0.5, 0.01};
constexpr BudgetShares kCoarseShares{0.85, 0.5};

}  // namespace

void SpectralAggregationFactory::DeclareInput(Level& level) const {
  inputMatrix(level);
  Input(level, "Agglomerates");
}

void SpectralAggregationFactory::Build(Level& level) const {
  const auto agglomerates = Get<RCP<const Agglomerates>>(level, "Agglomerates");
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  LevelState& state = stateOf(level);
  const BlockSystem& system = state.system();
  const ModeSelection selection{
      optionOn<double>(level, "spectral: threshold") *
          (level.GetLevelID() > 1 ? option<double>("spectral: threshold growth") : 1),
      option<int>("spectral: min modes"), option<int>("spectral: max modes")};
  LocalProblems problems{system, state.hasElements() ? &state.elements() : nullptr,
                         system.diagonal.inverse, optionOn<int>(level, "spectral: front size")};
  state.basesSpanNullspace = !state.hasElements() || option<bool>("spectral: add nullspace");
  if (state.basesSpanNullspace) problems.vectors = state.smoothVectors();
  const auto bases =
      Teuchos::rcp(new LocalBases(solveDistinctProblems(*agglomerates, problems, selection)));

  const double remaining =
      option<double>("spectral: max complexity") * state.finestNonzeros - state.nonzerosSoFar;
  const BudgetShares shares = level.GetLevelID() == 0 ? kFinestShares : kCoarseShares;
  const Budget budget{shares.ofRemaining * remaining, selection.threshold,
                      shares.ofThreshold * selection.threshold, selection.fewest};
  note(level, "threshold", fitToBudget(*bases, *agglomerates, system, budget));
  Set(level, "Local bases", RCP<const LocalBases>(bases));
}

}  // namespace MueLuAMGe
