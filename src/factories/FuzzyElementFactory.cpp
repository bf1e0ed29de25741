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
  if (state.hints.isCoarsest(coarse.GetLevelID(), coarseMap->getGlobalNumElements()) ||
      !state.hasElements())
    return;
  LevelState::of(coarse).adopt(projectAndMerge(state.elements(),
                                               BlockProlongation::of(p, state)->prolongator(),
                                               state.system(), rowMapOf(coarseMap).ids));
}

}  // namespace MueLuAMGe
