#include "elements/spaces/bases/ComplexityBudget.hpp"
#include "elements/spaces/bases/DistinctPatches.hpp"
#include "elements/spaces/bases/ModeCounts.hpp"
#include "factories/Factories.hpp"
#include "kernels/local/PartitionOfUnity.hpp"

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

ModeRule SpectralAggregationFactory::modeRule(ModeSelection bounds) const {
  using Kind = ModeRule::Kind;
  const std::map<std::string, Kind> kinds{{"threshold", Kind::threshold},
                                          {"fixed", Kind::fixed},
                                          {"operator-cost", Kind::operatorCost},
                                          {"grid-cost", Kind::gridCost}};
  return {kinds.at(option<std::string>("spectral: selection")), bounds,
          option<int>("spectral: modes beyond null"), option<int>("spectral: cost levels")};
}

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
  const bool byPoints = option<std::string>("spectral: scaling") == "diagonal";
  const BlockMatrix points = byPoints ? pointScaling(system.diagonal.factor) : BlockMatrix();
  LocalProblems problems{system, state.hasElements() ? &state.elements() : nullptr,
                         byPoints ? points : system.diagonal.inverse,
                         optionOn<int>(level, "spectral: front size")};
  state.basesSpanNullspace = !state.hasElements() || option<bool>("spectral: add nullspace");
  if (state.basesSpanNullspace && (byPoints || agglomerates->cores)) {
    throw InputError(
        "a null space can be added only to node aggregates under block scaling; give elements and "
        "leave \"spectral: add nullspace\" off, or use the method spectral");
  }
  if (state.basesSpanNullspace) problems.vectors = state.smoothVectors();
  if (const ModeRule rule = modeRule(selection);
      agglomerates->cores || rule.kind != ModeRule::Kind::threshold) {
    ChosenBases chosen = solveByRule(*agglomerates, problems, rule);
    note(level, "local null space", chosen.largestNullSpace);
    Set(level, "Local bases", RCP<const LocalBases>(new LocalBases(std::move(chosen.bases))));
    return;
  }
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
