#include "elements/NodeAggregation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

void ElementAgglomerationFactory::DeclareInput(Level& level) const { inputMatrix(level); }

void ElementAgglomerationFactory::Build(Level& level) const {
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  LevelState& state = stateOf(level);
  if (!state.hasElements() && level.GetLevelID() > 0 &&
      !LevelState::of(*level.GetPreviousLevel()).basesSpanNullspace) {
    throw InputError("level " + std::to_string(level.GetLevelID()) +
                     " has no elements; list a FuzzyElementFactory under the "
                     "\"TransferFactories\" of the factory that makes its matrix");
  }
  const AggregateShape shape{optionOn<int>(level, "agglomeration: radius"),
                             option<int>("agglomeration: max unknowns")};
  const RCP<const Agglomerates> agglomerates = state.keptOrMade([&] {
    return state.hasElements() ? aggregateNodes(state.elements(), state.system(), shape)
                               : aggregateNodes(state.system(), shape);
  });
  note(level, "agglomerates", state.system().nodes.comm().sum(agglomerates->size()));
  Set(level, "Agglomerates", agglomerates);
}

}  // namespace MueLuAMGe
