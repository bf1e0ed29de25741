#include "elements/spaces/prolongators/WeightedBases.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "factories/prolongator/Repartitioning.hpp"
#include "kernels/local/DecoupledBases.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// Notes for each row the agglomerate that holds it; of several, one of this rank's.
void recordAgglomerates(const BlockMatrix& vectors, const Map& coarseMap, const BlockSystem& system,
                        LevelRecord& record) {
  const Numbering& numbering = system.numbering;
  record.firstCoarseIdOfRow.assign(numbering.rows.size(), -1);
  record.modesOfRow.assign(numbering.rows.size(), 0);
  for (int coarse = 0; coarse < vectors.rowNodes(); ++coarse) {
    for (const int node : vectors.blocks[coarse]) {
      if (node >= system.nodes.owned()) continue;
      for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i) {
        record.firstCoarseIdOfRow[numbering.rowOfUnknown[i]] =
            coarseMap.getMinGlobalIndex() + vectors.rowStarts[coarse];
        record.modesOfRow[numbering.rowOfUnknown[i]] = vectors.height(coarse);
      }
    }
  }
}

/// The coefficients of the vectors in the local bases, which are orthonormal if they do not
/// overlap.
RCP<MultiVector> coarseNullspace(const Prolongator& p, const std::vector<Vector>& vectors,
                                 const RCP<const Map>& map) {
  const BlockView restriction(p.restriction);
  const Halo halo(p.coarse);
  const Vector coefficients = uninitialized<double>("coefficients", p.coarse.unknowns());
  auto nullspace = Teuchos::rcp(new MultiVector(map, vectors.size()));
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    multiplyBlocks(restriction, vectors[k], 0, coefficients);
    halo.accumulate(coefficients);
    combine(1, coefficients, 0, writeColumn(*nullspace, k).values, p.coarse.ownedUnknowns());
  }
  return nullspace;
}

RCP<BlockProlongation> join(const Inputs& in, const Agglomerates& agglomerates,
                            const LocalBases& bases) {
  const BlockForm& blocks = in.blocks();
  Prolongator p = prolongatorFromFunctions(
      agglomerates.cores ? partitionOfUnity(agglomerates, bases, *in.elements()) : bases.vectors,
      blocks.space(in.elements()), blocks.system());
  // Stock factories smooth point by point, and would miss the soft combinations of a basis.
  if (in.settings().get<bool>("assemble P") && !agglomerates.cores &&
      blocks.indefinite() == nullptr)
    decoupleRows(p.restriction, blocks.system().scaled);
  RCP<const Map> domain =
      contiguousMap(p.coarse.ownedUnknowns(), *unwrap(blocks.matrix()->getRowMap()));
  recordAgglomerates(bases.vectors, *domain, blocks.system(), recordOf(in.level()));
  repartitionIfDue(in, p, domain);
  return BlockProlongation::create(std::move(p), blocks, wrap(domain));
}

}  // namespace

void PartitionOfUnityPFactory::DeclareInput(Level& fine, Level& /*coarse*/) const {
  Inputs(*this, fine).declare({kBlocks, kElements, kSmoothVectors, kAgglomerates, kLocalBases});
}

void PartitionOfUnityPFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  bool passesVectorsOn = coarse.IsRequested("Nullspace", this);
  const auto p = publishProlongator(in, coarse, Reuse::bases, [&] {
    const auto bases = in.bases();
    const auto agglomerates = in.agglomerates();
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    passesVectorsOn |= bases->spansVectors;
    return join(in, *agglomerates, *bases);
  });
  const BlockForm& blocks = in.blocks();
  const bool isPlain = blocks.plain != nullptr;
  if (!passesVectorsOn && !isPlain) return;
  const auto vectors = coarseNullspace(
      p->prolongator(), isPlain ? blocks.plain->vectors() : blocks.scaledVectors(in.vectors()),
      unwrap(p->getDomainMap()));
  publishSmoothVectors(
      {vectors, false, {}, isPlain ? std::optional(blocks.plain->placeOfNext()) : std::nullopt},
      coarse, *this);
}

}  // namespace MueLuAMGe
