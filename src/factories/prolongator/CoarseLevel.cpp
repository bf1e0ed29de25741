#include "factories/prolongator/CoarseLevel.hpp"

#include "cycle/Relaxation.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "elements/spaces/prolongators/SmoothVectors.hpp"
#include "factories/prolongator/Repartitioning.hpp"
#include "parallel/Halo.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// For agglomerateField().
void recordHomes(const CoarseBasis& space, const RCP<const Map>& domain, const Numbering& numbering,
                 LevelRecord& record) {
  const NodeSpace& coarse = space.p.coarse;
  const std::vector<GlobalIndex> ids = withGhosts(coarse, rowMapOf(domain).ids);
  record.firstCoarseIdOfRow.assign(numbering.rows.size(), -1);
  record.modesOfRow.assign(numbering.rows.size(), 0);
  for (std::size_t node = 0; node < space.homes.size(); ++node) {
    const int home = space.homes[node];
    for (int i = numbering.starts[node]; home >= 0 && i < numbering.starts[node + 1]; ++i) {
      record.firstCoarseIdOfRow[numbering.rowOfUnknown[i]] = ids[coarse.starts()[home]];
      record.modesOfRow[numbering.rowOfUnknown[i]] = coarse.sizeOf(home);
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

std::vector<Vector> vectorsToFit(const Inputs& in, int sweeps) {
  const BlockSystem& system = in.blocks().system();
  std::vector<Vector> vectors = normalizedVectors(system, in.blocks().onRows(in.vectors()));
  if (in.isFinest()) vectors = splitByComponent(system, std::move(vectors));
  if (sweeps > 0) vectors = normalizedVectors(system, relaxedOnRows(system, vectors, sweeps));
  in.note("vectors", static_cast<double>(vectors.size()));
  return vectors;
}

CoarseLevel coarseLevelOf(const Inputs& in, CoarseBasis basis) {
  const BlockForm& blocks = in.blocks();
  if (!blocks.comm().any(basis.p.coarse.owned() > 0)) {  // as where all unknowns are fixed
    const NodeSpace& nodes = blocks.space(in.elements());
    basis = {
        prolongatorFromFunctions(makeBlockMatrix({0}, nodes.starts(), {}), nodes, blocks.system()),
        {},
        {}};
  }
  if (const auto uncovered = std::llround(blocks.comm().sum(basis.uncovered)); uncovered > 0) {
    in.warn("the null space vanishes on " + std::to_string(uncovered) + " agglomerates of level " +
            std::to_string(in.settings().level()) +
            ", which get no coarse unknowns; add a vector that is smooth there");
  }

  const RCP<const Map> made =
      contiguousMap(basis.p.coarse.ownedUnknowns(), *unwrap(blocks.matrix()->getRowMap()));
  recordHomes(basis, made, blocks.system().numbering, recordOf(in.level()));
  RCP<const Map> domain = made;
  repartitionIfDue(in, basis.p, domain);
  SmoothVectors next;
  if (!basis.vectors.empty()) next.vectors = movedVectors(basis.vectors, made, domain);
  return {BlockProlongation::create(std::move(basis.p), blocks, wrap(domain)), next};
}

}  // namespace MueLuAMGe
