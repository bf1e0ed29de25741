#include "elements/spaces/coarse/CoarseElements.hpp"
#include "elements/spaces/coarse/FuzzyElements.hpp"
#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

ElementSet fuzzyOrGalerkin(const Inputs& in, const Agglomerates& agglomerates, const Map& coarse) {
  const Settings settings = in.settings();
  const auto bases = in.bases();
  const auto rows = static_cast<double>(coarse.getGlobalNumElements());
  const double rowsBelow =
      rows * rows / static_cast<double>(in.blocks().matrix()->getGlobalNumRows());
  const bool isLast = settings.get<bool>("coarse elements: last are plain") &&
                      rowsBelow <= static_cast<double>(in.blocks().limits.maxCoarseSize);
  const FuzzWeights weights =
      settings.choice("coarse elements: type") == "galerkin" || isLast
          ? FuzzWeights{1, 0}
          : FuzzWeights{settings.get<double>("coarse elements: core weight"),
                        settings.get<double>("coarse elements: fuzz weight"),
                        settings.choice("coarse elements: fuzz") == "overlapping"};
  // The modes have the ids that they got before any repartitioning.
  const RowMap modes = rowMapOf(contiguousMap(bases->vectors.rowStarts.back(), coarse));
  return fuzzyElements(*in.elements(), agglomerates, *bases, modes.ids, weights);
}

CoarseElements coarseElementsOf(const Inputs& in, const RCP<XOperator>& given) {
  const std::string type = in.settings().choice("coarse elements: type");
  const BlockSystem& system = in.blocks().system();
  const auto map = unwrap(given->getDomainMap());
  const auto p = [&] { return BlockProlongation::of(given, in.blocks()); };
  if (type == "merged")
    return {projectAndMerge(*in.elements(), p()->prolongator(), system, rowMapOf(map).ids), {}};
  const auto agglomerates = in.agglomerates();
  if (!agglomerates->cores) {
    throw InputError(
        "this \"coarse elements: type\" needs a partition of the elements; set it to merged, or "
        "choose another \"agglomeration: method\" than nodes");
  }
  return {type == "local" ? localGalerkinElements(*in.elements(), agglomerates->cores->elements,
                                                  p()->prolongator(), system, rowMapOf(map).ids)
                          : fuzzyOrGalerkin(in, *agglomerates, *map),
          agglomerates->cores->cells};
}

}  // namespace

void FuzzyElementFactory::DeclareInput(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  const std::string type = in.settings().choice("coarse elements: type");
  in.declare({kBlocks, kElements});
  in.declareP(coarse);
  if (type != "merged") in.declare({kAgglomerates});
  if (type == "fuzzy" || type == "galerkin") in.declare({kLocalBases});
}

void FuzzyElementFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  const RCP<XOperator> p = in.p(coarse);
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  const auto ours = BlockProlongation::behind(p);
  if (in.elements() == nullptr || (!ours.is_null() && ours->hasWideFunctions) ||
      in.blocks().limits.isCoarsest(coarse.GetLevelID(), p->getDomainMap()->getGlobalNumElements()))
    return;
  coarse.Set(kElements, RCP<const CoarseElements>(new CoarseElements(coarseElementsOf(in, p))));
}

}  // namespace MueLuAMGe
