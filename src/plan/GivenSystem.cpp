#include "plan/GivenSystem.hpp"

#include "MueLuAMGe/Error.hpp"
#include "elements/level/Constraints.hpp"
#include "elements/level/ElementSamples.hpp"
#include "kernels/Region.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

HostVectors columnsOnHost(const MultiVector& vectors) {
  HostVectors columns;
  for (std::size_t k = 0; k < vectors.getNumVectors(); ++k)
    columns.push_back(download(readColumn(vectors, k).values));
  return columns;
}

HostVectors checkedNullspace(const MultiVector& given, const Map& rows) {
  if (!given.getMap()->isSameAs(rows))
    throw InputError("the null space is not on the row map of the matrix; import it to that map");
  HostVectors vectors = columnsOnHost(given);
  bool finite = true;
  for (const std::vector<double>& vector : vectors) {
    for (const double entry : vector) finite = finite && std::isfinite(entry);
  }
  communicatorOf(rows).throwIfAny(
      finite ? "" : "the null space has NaN or Inf; check the coordinates that it comes from");
  return vectors;
}

MatrixHints hintsOf(const GivenSystem& given) {
  MatrixHints hints{given.equations, {}, {}};
  if (!given.nullspace.is_null())
    hints.nullspace = checkedNullspace(*given.nullspace, *given.matrix.getRowMap());
  if (!given.coordinates.is_null()) hints.coordinates = columnsOnHost(*given.coordinates);
  return hints;
}

Teuchos::RCP<const MultiVector> vectorsOf(const ImportedLevel& level, const GivenSystem& given) {
  if (!level.structure || !level.structure->vectorsAreNew) return given.nullspace;
  const HostVectors& found = level.structure->vectors;
  const auto vectors = Teuchos::rcp(new MultiVector(given.matrix.getRowMap(), found.size()));
  for (std::size_t k = 0; k < found.size(); ++k)
    Kokkos::deep_copy(writeColumn(*vectors, k).values, borrow(found[k]));
  return vectors;
}

}  // namespace

const SparseRows& GivenSystem::rows() const {
  if (!madeRows) madeRows = rowsOf(matrix);
  return *madeRows;
}

const RowSummary& GivenSystem::summary() const {
  if (!madeSummary) madeSummary = summarizeRows(rows());
  return *madeSummary;
}

int GivenSystem::rowsPerPoint() const {
  if (coordinates.is_null()) return 1;
  const std::size_t each =
      matrix.getGlobalNumRows() / std::max<std::size_t>(1, coordinates->getGlobalLength());
  const Map& rows = *matrix.getRowMap();
  return communicatorOf(rows).any(each * coordinates->getLocalLength() != localSize(rows))
             ? 0
             : static_cast<int>(each);
}

std::optional<ElementSet> checkedElements(const Elements& elements, const Communicator& comm) {
  ElementSet set;
  comm.together([&] {
    const std::string where =
        comm.size() > 1 ? "on rank " + std::to_string(comm.rank()) + ", " : "";
    if (!elements.defect().empty()) throw InputError(where + elements.defect());
    set = viewOf(elements);
  });
  if (!comm.any(set.size() > 0)) return std::nullopt;
  return comm.any(!elements.constraints().empty()) ? condensedSet(elements, comm) : set;
}

HostVectors smoothVectorsOnRows(const MultiVector* given, const Map& rows, int equations) {
  if (given != nullptr) return checkedNullspace(*given, rows);
  const std::vector<GlobalIndex> ids = rowMapOf(Teuchos::rcpFromRef(rows)).ids;
  HostVectors constants(equations);
  for (int k = 0; k < equations; ++k) {
    for (const GlobalIndex id : ids) constants[k].push_back(id % equations == k ? 1 : 0);
  }
  return constants;
}

std::vector<Vector> scaledSmoothVectors(HostVectors onRows, const BlockSystem& system) {
  std::vector<Vector> vectors;
  for (std::vector<double>& vector : onRows) {
    for (std::size_t row = 0; row < system.fixed.size(); ++row)
      vector[row] = system.fixed[row] ? 0 : vector[row];
    vectors.push_back(toScaledSolution(system, borrow(vector)));
  }
  return vectors;
}

ImportOptions importOptionsOf(const Settings& blocks) {
  return {true, blocks.get<double>("agglomeration: join threshold"), nullptr,
          blocks.allowsIndefinite(),
          blocks.isNormal() ? 0 : blocks.get<int>("agglomeration: isolated layers")};
}

PreparedLevel tryPlainFinest(const GivenSystem& given, const ElementSet* elements) {
  const Region region("nodes for the plan");
  const SparseRows& rows = given.rows();
  PreparedLevel level{importPlainLevel(rows, given.summary(), elements, hintsOf(given)), {}};
  const std::shared_ptr<BlockSystem>& system = level.imported.system;
  if (system == nullptr) return level;
  const auto plain = std::make_shared<PlainLevel>(
      system, scaledSmoothVectors(level.imported.structure->vectors, *system),
      PlainLevel::Place::finest);
  if (!plain->aggregates()) return level;
  if (elements != nullptr) checkUnusedElements(rows.rows, *elements, level.imported.rows);
  level.vectors = vectorsOf(level.imported, given);
  level.plain = plain;
  return level;
}

PreparedLevel prepareFinest(const GivenSystem& given, const ElementSet* elements,
                            ImportOptions options, bool recoversElements) {
  MatrixHints hints;
  if (recoversElements && elements == nullptr && !options.indefinite)
    options.hints = &(hints = hintsOf(given));
  PreparedLevel level{importLevel(given.rows(), elements, options), {}};
  level.vectors = vectorsOf(level.imported, given);
  return level;
}

}  // namespace MueLuAMGe
