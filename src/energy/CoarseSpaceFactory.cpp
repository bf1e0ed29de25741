#include "energy/CoarseSpaceFactory.hpp"

#include "cycle/Relaxation.hpp"
#include "elements/parallel/Halo.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "elements/spaces/prolongators/SmoothVectors.hpp"
#include "factories/Repartitioning.hpp"

namespace MueLuAMGe {
namespace {

/// For agglomerateField().
void recordHomes(const CoarseBasis& space, const RCP<const Map>& domain, LevelState& state) {
  const NodeSpace& coarse = space.p.coarse;
  const std::vector<GlobalIndex> ids = withGhosts(coarse, rowMapOf(domain).ids);
  const Numbering& numbering = state.system().numbering;
  state.firstCoarseIdOfRow.assign(numbering.rows.size(), -1);
  state.modesOfRow.assign(numbering.rows.size(), 0);
  for (std::size_t node = 0; node < space.homes.size(); ++node) {
    const int home = space.homes[node];
    for (int i = numbering.starts[node]; home >= 0 && i < numbering.starts[node + 1]; ++i) {
      state.firstCoarseIdOfRow[numbering.rowOfUnknown[i]] = ids[coarse.starts()[home]];
      state.modesOfRow[numbering.rowOfUnknown[i]] = coarse.sizeOf(home);
    }
  }
}

/// In double precision, so that null vectors stay what they are away from the supports.
std::vector<std::vector<double>> relaxedOnRows(const BlockSystem& system,
                                               const std::vector<Vector>& vectors, int sweeps) {
  const auto matrix = std::make_shared<const SplitMatrix>(system, Precision::full);
  const auto smoother = makeGaussSeidel(matrix, sweeps);
  const Scaling scaling(system);
  const Vector x = matrix->newVector();
  const Vector onRows = zeros<double>("relaxed vector", matrix->size());
  std::vector<std::vector<double>> relaxed;
  for (const Vector& scaled : scaledSolutions(system, vectors)) {
    combine(1, scaled, 0, x, matrix->size());
    smoother->smooth(matrix->newVector(), x, false);
    scaling.leave(x, 0, onRows);
    relaxed.push_back(download(onRows));
  }
  return relaxed;
}

/// Vectors whose entries are those of `from`, on `to`.
RCP<MultiVector> movedVectors(const std::vector<Vector>& vectors, const RCP<const Map>& from,
                              const RCP<const Map>& to) {
  auto given = Teuchos::rcp(new MultiVector(from, vectors.size()));
  for (std::size_t k = 0; k < vectors.size(); ++k)
    combine(1, vectors[k], 0, writeColumn(*given, k).values, static_cast<int>(vectors[k].size()));
  if (from == to) return given;
  auto moved = Teuchos::rcp(new MultiVector(to, vectors.size()));
  moved->doExport(*given, Tpetra::Export<>(from, to), Tpetra::INSERT);
  return moved;
}

}  // namespace

void CoarseSpaceFactory::DeclareInput(Level& fine, Level& /*coarse*/) const {
  inputMatrix(fine);
  Input(fine, "Agglomerates");
}

std::vector<Vector> CoarseSpaceFactory::vectorsOf(Level& fine, int sweeps) const {
  const LevelState& state = stateOf(fine);
  const BlockSystem& system = state.system();
  // Those are scaled, which would blur the dependences between them, so only their checks serve.
  std::vector<std::vector<double>> onRows(state.smoothVectors().size());
  const auto count = static_cast<GlobalIndex>(onRows.size());
  for (GlobalIndex k = 0; k < count; ++k) {
    if (!state.nullspace.is_null()) {
      onRows[k] = download(readColumn(*state.nullspace, k).values);
      continue;
    }
    for (const GlobalIndex id : system.numbering.rows.ids) onRows[k].push_back(id % count == k);
  }
  std::vector<Vector> vectors = normalizedVectors(system, onRows);
  if (fine.GetLevelID() == 0) vectors = splitByComponent(system, std::move(vectors));
  if (sweeps > 0) vectors = normalizedVectors(system, relaxedOnRows(system, vectors, sweeps));
  note(fine, "vectors", static_cast<double>(vectors.size()));
  return vectors;
}

RCP<BlockProlongation> CoarseSpaceFactory::makeP(Level& fine, Level& coarse) const {
  const auto agglomerates = Get<RCP<const Agglomerates>>(fine, "Agglomerates");
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  const Communicator comm = state.system().nodes.comm();
  CoarseBasis space = coarsen(fine, coarse, *agglomerates);
  if (!comm.any(space.p.coarse.owned() > 0))  // as where all unknowns are fixed
    space = {prolongatorFromFunctions(makeBlockMatrix({0}, state.space().starts(), {}),
                                      state.space(), state.system()),
             {},
             {}};
  if (const auto uncovered = std::llround(comm.sum(space.uncovered)); uncovered > 0) {
    state.warnings.push_back("the null space vanishes on " + std::to_string(uncovered) +
                             " agglomerates of level " + std::to_string(fine.GetLevelID()) +
                             ", which get no coarse unknowns; add a vector that is smooth there");
  }

  const RCP<const XMap> range = Get<RCP<XMatrix>>(fine, "A")->getRowMap();
  const RCP<const Map> made = contiguousMap(space.p.coarse.ownedUnknowns(), *unwrap(range));
  recordHomes(space, made, state);
  RCP<const Map> domain = made;
  repartitionIfDue(GetParameterList(), coarse.GetLevelID(), state, space.p, domain);
  state.basesSpanNullspace = !space.vectors.empty();
  if (state.basesSpanNullspace) {
    const RCP<MultiVector> vectors = movedVectors(space.vectors, made, domain);
    LevelState::of(coarse).nullspace = vectors;
    if (coarse.IsRequested("Nullspace", this)) Set(coarse, "Nullspace", wrap(vectors));
  }
  passOn(fine, coarse, space.p, wrap(domain));
  return BlockProlongation::create(std::move(space.p), state, range, wrap(domain));
}

void CoarseSpaceFactory::Build(Level& fine, Level& coarse) const {
  LevelState& state = stateOf(fine);
  KeptLevel* kept = state.kept(Reuse::bases);
  const auto p = BlockProlongation::keptOrMade(kept != nullptr ? &kept->tentative : nullptr, state,
                                               Get<RCP<XMatrix>>(fine, "A")->getRowMap(),
                                               [&] { return makeP(fine, coarse); });
  BlockProlongation::publish(p, option<bool>("assemble P"), state, coarse, *this);
}

}  // namespace MueLuAMGe
