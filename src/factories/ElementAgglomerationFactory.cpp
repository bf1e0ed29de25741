#include "elements/NodeAggregation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

void ElementAgglomerationFactory::DeclareInput(Level& level) const { inputMatrix(level); }

void ElementAgglomerationFactory::Build(Level& level) const {
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  LevelState& state = stateOf(level);
  if (!state.hasElements()) {
    throw InputError(
        level.GetLevelID() == 0
            ? "this method needs element matrices; give them, or use the method muelu-sa"
            : "level " + std::to_string(level.GetLevelID()) +
                  " has no elements; list a FuzzyElementFactory under the "
                  "\"TransferFactories\" of the factory that makes its matrix");
  }
  const auto agglomerates = Teuchos::rcp(new Agglomerates(aggregateNodes(
      state.elements(), state.system(), optionOn<int>(level, "agglomeration: radius"))));
  note(level, "agglomerates", state.system().nodes.comm().sum(agglomerates->size()));
  Set(level, "Agglomerates", RCP<const Agglomerates>(agglomerates));
}

}  // namespace MueLuAMGe
