#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/prolongators/WeightedBases.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/Factories.hpp"
#include "factories/Repartitioning.hpp"

namespace MueLuAMGe {
namespace {

/// Notes for each row the agglomerate that holds it; of several, one of this rank's.
void recordAgglomerates(const BlockMatrix& vectors, const Map& coarseMap, LevelState& state) {
  const Numbering& numbering = state.system().numbering;
  state.firstCoarseIdOfRow.assign(numbering.rows.size(), -1);
  state.modesOfRow.assign(numbering.rows.size(), 0);
  for (int coarse = 0; coarse < vectors.rowNodes(); ++coarse) {
    for (const int node : vectors.blocks[coarse]) {
      if (node >= state.system().nodes.owned()) continue;
      for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i) {
        state.firstCoarseIdOfRow[numbering.rowOfUnknown[i]] =
            coarseMap.getMinGlobalIndex() + vectors.rowStarts[coarse];
        state.modesOfRow[numbering.rowOfUnknown[i]] = vectors.height(coarse);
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

}  // namespace

void PartitionOfUnityPFactory::DeclareInput(Level& fine, Level& /*coarse*/) const {
  inputMatrix(fine);
  Input(fine, "Agglomerates");
  Input(fine, "Local bases");
}

RCP<BlockProlongation> PartitionOfUnityPFactory::joinBases(Level& fine, Level& coarse) const {
  const auto bases = Get<RCP<const LocalBases>>(fine, "Local bases");
  const auto agglomerates = Get<RCP<const Agglomerates>>(fine, "Agglomerates");
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  Prolongator p = prolongatorFromFunctions(
      agglomerates->cores ? WeightedBases(*agglomerates, *bases, state.elements()).functions
                          : bases->vectors,
      state.space(), state.system());

  const RCP<const XMap> range = Get<RCP<XMatrix>>(fine, "A")->getRowMap();
  RCP<const Map> domain = contiguousMap(p.coarse.ownedUnknowns(), *unwrap(range));
  recordAgglomerates(bases->vectors, *domain, state);
  repartitionIfDue(GetParameterList(), coarse.GetLevelID(), state, p, domain);
  return BlockProlongation::create(std::move(p), state, range, wrap(domain));
}

void PartitionOfUnityPFactory::Build(Level& fine, Level& coarse) const {
  LevelState& state = stateOf(fine);
  KeptLevel* kept = state.kept(Reuse::bases);
  const auto p = BlockProlongation::keptOrMade(kept != nullptr ? &kept->tentative : nullptr, state,
                                               Get<RCP<XMatrix>>(fine, "A")->getRowMap(),
                                               [&] { return joinBases(fine, coarse); });
  if (state.basesSpanNullspace || coarse.IsRequested("Nullspace", this)) {
    const RCP<MultiVector> nullspace =
        coarseNullspace(p->prolongator(), state.smoothVectors(), unwrap(p->getDomainMap()));
    LevelState::of(coarse).nullspace = nullspace;
    if (coarse.IsRequested("Nullspace", this)) Set(coarse, "Nullspace", wrap(nullspace));
  }
  BlockProlongation::publish(p, option<bool>("assemble P"), state, coarse, *this);
}

}  // namespace MueLuAMGe
