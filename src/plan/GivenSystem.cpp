#include "plan/GivenSystem.hpp"

#include "MueLuAMGe/Error.hpp"
#include "elements/level/Constraints.hpp"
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

}  // namespace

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

std::vector<Vector> scaledSmoothVectors(const HostVectors& onRows, const BlockSystem& system) {
  std::vector<Vector> vectors;
  for (const std::vector<double>& vector : onRows)
    vectors.push_back(toScaledSolution(system, borrow(vector)));
  return vectors;
}

ImportOptions importOptionsOf(const Settings& blocks) {
  return {true, blocks.get<double>("agglomeration: join threshold"), nullptr,
          blocks.allowsIndefinite(),
          blocks.isNormal() ? 0 : blocks.get<int>("agglomeration: isolated layers")};
}

PreparedLevel prepareFinest(const GivenSystem& given, const ElementSet* elements,
                            ImportOptions options, bool recoversElements) {
  const Teuchos::RCP<const Map> rows = given.matrix.getRowMap();
  MatrixHints hints{given.equations, {}, {}};
  if (recoversElements && elements == nullptr && !options.indefinite) {
    if (!given.nullspace.is_null()) hints.nullspace = checkedNullspace(*given.nullspace, *rows);
    if (!given.coordinates.is_null()) hints.coordinates = columnsOnHost(*given.coordinates);
    options.hints = &hints;
  }
  PreparedLevel level{importLevel(rowsOf(given.matrix), elements, options), given.nullspace};
  if (const auto& structure = level.imported.structure; structure && structure->vectorsAreNew) {
    const auto vectors = Teuchos::rcp(new MultiVector(rows, structure->vectors.size()));
    for (std::size_t k = 0; k < structure->vectors.size(); ++k)
      Kokkos::deep_copy(writeColumn(*vectors, k).values, borrow(structure->vectors[k]));
    level.vectors = vectors;
  }
  return level;
}

}  // namespace MueLuAMGe
