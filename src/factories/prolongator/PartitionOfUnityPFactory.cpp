#include "elements/spaces/prolongators/WeightedBases.hpp"
#include "factories/Factories.hpp"
#include "factories/bases/Strategies.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "factories/prolongator/Repartitioning.hpp"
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
  const Transfer transfer(p, Precision::full);
  const Vector coefficients = transfer.newCoarseVector();
  auto nullspace = Teuchos::rcp(new MultiVector(map, vectors.size()));
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    transfer.restrictTo(vectors[k], coefficients);
    combine(1, coefficients, 0, writeColumn(*nullspace, k).values, p.coarse.ownedUnknowns());
  }
  return nullspace;
}

class PartitionOfUnityPFactory : public TwoLevelFactory {
 public:
  PartitionOfUnityPFactory() : TwoLevelFactory("PartitionOfUnityPFactory") {}

  void DeclareInput(Level& fine, Level& /*coarse*/) const override {
    inputBlocks(fine);
    for (const char* name : {kElements, kSmoothVectors, kAgglomerates, kLocalBases})
      Input(fine, name);
  }

  void Build(Level& fine, Level& coarse) const override {
    const BlockForm& blocks = blocksOn(fine);
    KeptLevel* kept = keptOn(fine, Reuse::bases);
    bool passesVectorsOn = coarse.IsRequested("Nullspace", this);
    const auto p =
        BlockProlongation::keptOrMade(kept != nullptr ? &kept->tentative : nullptr, blocks, [&] {
          const auto bases = Get<RCP<const LocalBases>>(fine, kLocalBases);
          passesVectorsOn |= bases->spansVectors;
          return join(*bases, fine, coarse);
        });
    if (passesVectorsOn) {
      publishSmoothVectors(
          coarseNullspace(p->prolongator(), blocks.scaledVectors(smoothVectorsOn(fine)),
                          unwrap(p->getDomainMap())),
          coarse, *this);
    }
    BlockProlongation::publish(p, settingsOn(fine).get<bool>("assemble P"), blocks, coarse, *this);
  }

 private:
  RCP<BlockProlongation> join(const LocalBases& bases, Level& fine, Level& coarse) const {
    const auto agglomerates = Get<RCP<const Agglomerates>>(fine, kAgglomerates);
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const BlockForm& blocks = blocksOn(fine);
    const LocalElements* elements = elementsOn(fine);
    Prolongator p = prolongatorFromFunctions(
        agglomerates->cores ? partitionOfUnity(*agglomerates, bases, *elements) : bases.vectors,
        blocks.space(elements), blocks.system());
    RCP<const MueLuAMGe::Map> domain =
        contiguousMap(p.coarse.ownedUnknowns(), *unwrap(blocks.matrix()->getRowMap()));
    recordAgglomerates(bases.vectors, *domain, blocks.system(), recordOf(fine));
    repartitionIfDue(GetParameterList(), fine, blocks.system(), p, domain);
    return BlockProlongation::create(std::move(p), blocks, wrap(domain));
  }
};

}  // namespace

RCP<MueLu::Factory> newPartitionOfUnityPFactory() {
  return Teuchos::rcp(new PartitionOfUnityPFactory);
}

}  // namespace MueLuAMGe
