#include "elements/CoarseElements.hpp"
#include "elements/TpetraBridge.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

void FuzzyElementFactory::DeclareInput(Level& fine, Level& coarse) const {
  inputMatrix(fine);
  Input(coarse, "P");
}

void FuzzyElementFactory::Build(Level& fine, Level& coarse) const {
  const auto p = Get<RCP<XOperator>>(coarse, "P");
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  const RCP<const Map> coarseMap = unwrap(p->getDomainMap());
  const bool isCoarsest =
      coarse.GetLevelID() + 1 >= state.hints.maxLevels ||
      static_cast<GlobalIndex>(coarseMap->getGlobalNumElements()) <= state.hints.maxCoarseSize;
  if (isCoarsest || !state.hasElements()) return;
  LevelState::of(coarse).adopt(projectAndMerge(state.elements(),
                                               BlockProlongation::of(p, state)->prolongator(),
                                               state.system(), rowMapOf(coarseMap).ids));
}

}  // namespace MueLuAMGe
