#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/coarse/CoarseElements.hpp"
#include "elements/spaces/coarse/FuzzyElements.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

void FuzzyElementFactory::DeclareInput(Level& fine, Level& coarse) const {
  inputMatrix(fine);
  Input(coarse, "P");
  if (!usesCores()) return;
  Input(fine, "Agglomerates");
  Input(fine, "Local bases");
}

ElementSet FuzzyElementFactory::elementsOfCores(Level& fine, Level& coarse,
                                                const MueLuAMGe::Map& coarseMap) const {
  const auto agglomerates = Get<RCP<const Agglomerates>>(fine, "Agglomerates");
  const auto bases = Get<RCP<const LocalBases>>(fine, "Local bases");
  if (!agglomerates->cores) {
    throw InputError(
        "this \"coarse elements: type\" needs a partition of the elements; set it to merged, or "
        "choose another \"agglomeration: method\" than nodes");
  }
  const FuzzWeights weights = option<std::string>("coarse elements: type") == "galerkin"
                                  ? FuzzWeights{1, 0}
                                  : FuzzWeights{option<double>("coarse elements: core weight"),
                                                option<double>("coarse elements: fuzz weight")};
  coarse.Set(kElementCells, Teuchos::rcp(new std::vector<GridCell>(agglomerates->cores->cells)));
  // The modes have the ids that they got before any repartitioning.
  const RowMap modes = rowMapOf(contiguousMap(bases->vectors.rowStarts.back(), coarseMap));
  return fuzzyElements(stateOf(fine).elements(), *agglomerates, *bases, modes.ids, weights);
}

void FuzzyElementFactory::Build(Level& fine, Level& coarse) const {
  const auto p = Get<RCP<XOperator>>(coarse, "P");
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  const RCP<const Map> coarseMap = unwrap(p->getDomainMap());
  if (!state.hasElements()) return;
  if (state.hints.isCoarsest(coarse.GetLevelID(), coarseMap->getGlobalNumElements())) return;
  if (usesCores()) {
    LevelState::of(coarse).adopt(elementsOfCores(fine, coarse, *coarseMap));
    return;
  }
  LevelState::of(coarse).adopt(projectAndMerge(state.elements(),
                                               BlockProlongation::of(p, state)->prolongator(),
                                               state.system(), rowMapOf(coarseMap).ids));
}

}  // namespace MueLuAMGe
