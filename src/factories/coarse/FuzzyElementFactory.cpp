#include "elements/spaces/coarse/CoarseElements.hpp"
#include "elements/spaces/coarse/FuzzyElements.hpp"
#include "factories/Factories.hpp"
#include "factories/bases/Strategies.hpp"
#include "factories/prolongator/CoarseSpaceFactory.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

class FuzzyElementFactory : public TwoLevelFactory {
 public:
  FuzzyElementFactory() : TwoLevelFactory("FuzzyElementFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    const std::string type = settingsOn(fine).choice("coarse elements: type");
    inputBlocks(fine);
    Input(fine, kElements);
    Input(coarse, "P");
    if (type != "merged") Input(fine, kAgglomerates);
    if (type == "fuzzy" || type == "galerkin") Input(fine, kLocalBases);
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto p = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const std::size_t rows = p->getDomainMap()->getGlobalNumElements();
    if (elementsOn(fine) == nullptr || coarse.IsAvailable(kWideFunctions) ||
        contextOf(fine).stop.isCoarsest(coarse.GetLevelID(), rows))
      return;
    coarse.Set(kElements, RCP<const ElementSet>(new ElementSet(coarseElements(fine, coarse, p))));
  }

 private:
  ElementSet coarseElements(Level& fine, Level& coarse, const RCP<XOperator>& p) const {
    const Settings settings = settingsOn(fine);
    const std::string type = settings.choice("coarse elements: type");
    const BlockForm& blocks = blocksOn(fine);
    const LocalElements& elements = *elementsOn(fine);
    const auto map = unwrap(p->getDomainMap());
    if (type == "merged") {
      return projectAndMerge(elements, BlockProlongation::of(p, blocks)->prolongator(),
                             blocks.system(), rowMapOf(map).ids);
    }
    const auto agglomerates = Get<RCP<const Agglomerates>>(fine, kAgglomerates);
    if (!agglomerates->cores) {
      throw InputError(
          "this \"coarse elements: type\" needs a partition of the elements; set it to merged, or "
          "choose another \"agglomeration: method\" than nodes");
    }
    coarse.Set(kElementCells, Teuchos::rcp(new std::vector<GridCell>(agglomerates->cores->cells)));
    if (type == "local") {
      return localGalerkinElements(elements, agglomerates->cores->elements,
                                   BlockProlongation::of(p, blocks)->prolongator(), blocks.system(),
                                   rowMapOf(map).ids);
    }
    const auto bases = Get<RCP<const LocalBases>>(fine, kLocalBases);
    const auto rows = static_cast<double>(map->getGlobalNumElements());
    const double rowsBelow = rows * rows / static_cast<double>(blocks.matrix()->getGlobalNumRows());
    const bool isLast = settings.get<bool>("coarse elements: last are plain") &&
                        rowsBelow <= static_cast<double>(contextOf(fine).stop.maxCoarseSize);
    const FuzzWeights weights =
        type == "galerkin" || isLast
            ? FuzzWeights{1, 0}
            : FuzzWeights{settings.get<double>("coarse elements: core weight"),
                          settings.get<double>("coarse elements: fuzz weight"),
                          settings.choice("coarse elements: fuzz") == "overlapping"};
    // The modes have the ids that they got before any repartitioning.
    const RowMap modes = rowMapOf(contiguousMap(bases->vectors.rowStarts.back(), *map));
    return fuzzyElements(elements, *agglomerates, *bases, modes.ids, weights);
  }
};

}  // namespace

RCP<MueLu::Factory> newFuzzyElementFactory() { return Teuchos::rcp(new FuzzyElementFactory); }

}  // namespace MueLuAMGe
