#include "elements/ComplexityBudget.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {
namespace {

/// The share of the remaining budget that the next level may take; the rest is for those below it.
constexpr double kShareOfNextLevel = 0.8;
/// Modes below this share of the threshold count as nearly null.
constexpr double kNearlyNull = 0.01;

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
  const ModeSelection selection{optionOn<double>(level, "spectral: threshold"),
                                option<int>("spectral: min modes"),
                                option<int>("spectral: max modes")};
  LocalProblems problems{system, state.hasElements() ? &state.elements() : nullptr,
                         system.diagonal.inverse, optionOn<int>(level, "spectral: front size")};
  state.basesSpanNullspace = !state.hasElements() || option<bool>("spectral: add nullspace");
  if (state.basesSpanNullspace) problems.vectors = state.smoothVectors();
  const auto bases =
      Teuchos::rcp(new LocalBases(solveLocalProblems(*agglomerates, problems, selection)));

  const double remaining =
      option<double>("spectral: max complexity") * state.finestNonzeros - state.nonzerosSoFar;
  const Budget budget{kShareOfNextLevel * remaining, selection.threshold,
                      kNearlyNull * selection.threshold, selection.fewest};
  note(level, "threshold", fitToBudget(*bases, *agglomerates, system, budget));
  Set(level, "Local bases", RCP<const LocalBases>(bases));
}

}  // namespace MueLuAMGe
