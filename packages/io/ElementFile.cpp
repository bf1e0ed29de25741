#include "io/ElementFile.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <type_traits>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/RealForm.hpp"
#include "io/matrices/Triangle.hpp"
#include "io/numpy/ZipArchive.hpp"

namespace MueLuAMGe {
namespace {

/// Where each item starts in the flat array of that name and length, and where the last one ends.
std::vector<std::int64_t> readOffsets(NpyReader& array, std::size_t length,
                                      const std::string& flat) {
  std::vector<std::int64_t> offsets = array.readIndices();
  if (offsets.empty() || offsets.front() != 0 || !std::is_sorted(offsets.begin(), offsets.end()) ||
      offsets.back() != static_cast<std::int64_t>(length)) {
    array.fail("must rise from 0 to " + std::to_string(length) + ", the length of " + flat +
               ", with an entry for each start and one for the end");
  }
  return offsets;
}

std::vector<std::int64_t> offsetsOfRows(const NpyReader& table) {
  std::vector<std::int64_t> offsets(table.shape()[0] + 1);
  for (std::size_t row = 1; row < offsets.size(); ++row)
    offsets[row] = static_cast<std::int64_t>(row * (table.count() / table.shape()[0]));
  return offsets;
}

std::vector<std::int64_t> uniformOffsets(const NpyReader& dofs, const NpyReader& matrices) {
  if (dofs.shape().size() != 2 || dofs.count() == 0) {
    dofs.fail("has the shape " + dofs.shapeText() +
              "; give (elements, k), or a flat array together with element_offsets");
  }
  const std::size_t elements = dofs.shape()[0];
  const std::size_t k = dofs.shape()[1];
  if (matrices.shape() != std::vector<std::size_t>{elements, k, k}) {
    matrices.fail("has the shape " + matrices.shapeText() + ", but element_dofs has " +
                  dofs.shapeText() + "; give (elements, k, k) and (elements, k)");
  }
  return offsetsOfRows(dofs);
}

void requireMatchingSizes(const std::vector<std::int64_t>& offsets, const NpyReader& matrices) {
  std::size_t values = 0;
  for (std::size_t e = 0; e + 1 < offsets.size(); ++e) {
    const auto k = static_cast<std::size_t>(offsets[e + 1] - offsets[e]);
    if (k > kMaxElementUnknowns) {
      matrices.fail("element " + std::to_string(e) + " has " + std::to_string(k) +
                    " unknowns, above the limit of " + std::to_string(kMaxElementUnknowns) +
                    "; split it");
    }
    values += k * k;
  }
  if (values != matrices.count()) {
    matrices.fail("has " + std::to_string(matrices.count()) +
                  " values, but element_offsets asks for " + std::to_string(values) +
                  "; give each element's full square matrix, one after another");
  }
}

/// Loose enough for matrices that were computed in single precision.
bool isSymmetricMatrix(const double* matrix, const std::int64_t* dofs, std::size_t k) {
  double largest = 0;
  double skew = 0;
  for (std::size_t i = 0; i < k * k; ++i) {
    if (dofs[i / k] < 0 || dofs[i % k] < 0) continue;
    largest = std::max(largest, std::abs(matrix[i]));
    skew = std::max(skew, std::abs(matrix[i] - matrix[i % k * k + i / k]));
  }
  return skew <= 1e-5 * largest;
}

/// Returns the imaginary parts, if the matrices are complex.
Elements readElementArrays(const ZipArchive& archive, Problem& problem) {
  const std::string remedy = "write numpy.savez(file, element_dofs=..., element_matrices=...)";
  NpyReader dofArray = requiredArray(archive, "element_dofs", remedy);
  NpyReader matrices = requiredArray(archive, "element_matrices", remedy);
  auto offsetArray = optionalArray(archive, "element_offsets");
  const std::vector<std::int64_t> offsets =
      offsetArray ? readOffsets(*offsetArray, dofArray.count(), "element_dofs")
                  : uniformOffsets(dofArray, matrices);
  requireMatchingSizes(offsets, matrices);

  const std::vector<std::int64_t> dofs = dofArray.readIndices();
  for (const std::int64_t dof : dofs) problem.unknowns = std::max(problem.unknowns, dof + 1);
  const std::size_t elements = offsets.size() - 1;
  if (elements > 0) problem.elements.reserve(elements, dofs.size() / elements);
  Elements imaginary;
  TriangleWatch triangles;
  std::vector<double> matrix;
  for (std::size_t e = 0; e < elements; ++e) {
    const auto k = static_cast<std::size_t>(offsets[e + 1] - offsets[e]);
    matrix.resize(2 * k * k);
    double* second = matrix.data() + k * k;
    matrices.read(matrix.data(), k * k, second);
    const std::int64_t* ids = dofs.data() + offsets[e];
    problem.elements.add(ids, k, matrix.data());
    triangles.see(ids, k, matrix.data());
    if (!matrices.isComplex()) continue;
    imaginary.add(ids, k, second);
    if (isSymmetricMatrix(second, ids, k)) continue;
    matrices.fail(
        "a complex matrix must be symmetric, not Hermitian; give the real matrix "
        "[Re -Im; Im Re] instead");
  }
  triangles.requireBoth(archive.name() + ": element_matrices", "give both triangles of each");
  if (!imaginary.defect().empty()) matrices.fail("the imaginary part of " + imaginary.defect());
  return imaginary;
}

std::vector<std::int64_t> constraintOffsets(const ZipArchive& archive, const NpyReader& masters,
                                            std::size_t constraints) {
  if (auto given = optionalArray(archive, "constraint_offsets")) {
    std::vector<std::int64_t> offsets = readOffsets(*given, masters.count(), "constraint_masters");
    if (offsets.size() != constraints + 1)
      given->fail("must have one entry more than constraint_dofs");
    return offsets;
  }
  if (masters.shape().empty() || masters.shape().size() > 2 || masters.shape()[0] != constraints) {
    masters.fail("has the shape " + masters.shapeText() + "; give a row for each of the " +
                 std::to_string(constraints) +
                 " constraint_dofs, or a flat array together with constraint_offsets");
  }
  return offsetsOfRows(masters);
}

/// An unknown that only constraints name extends the numbering, as the master of a rigid part does.
void readConstraintArrays(const ZipArchive& archive, Problem& problem) {
  const auto names = {"constraint_dofs", "constraint_masters", "constraint_weights",
                      "constraint_offsets"};
  if (std::none_of(names.begin(), names.end(),
                   [&](const char* name) { return optionalArray(archive, name).has_value(); }))
    return;
  const std::string remedy =
      "constraints need constraint_dofs, constraint_masters and constraint_weights";
  NpyReader dofArray = requiredArray(archive, "constraint_dofs", remedy);
  NpyReader masterArray = requiredArray(archive, "constraint_masters", remedy);
  NpyReader weightArray = requiredArray(archive, "constraint_weights", remedy);
  if (weightArray.shape() != masterArray.shape()) {
    weightArray.fail("has the shape " + weightArray.shapeText() + ", but constraint_masters has " +
                     masterArray.shapeText() + "; give a weight for each master");
  }
  const std::vector<std::int64_t> dofs = dofArray.readIndices();
  const std::vector<std::int64_t> offsets = constraintOffsets(archive, masterArray, dofs.size());
  const std::vector<std::int64_t> masters = masterArray.readIndices();
  std::vector<double> weights(masters.size());
  weightArray.read(weights.data(), weights.size());

  for (std::size_t c = 0; c < dofs.size(); ++c) {
    std::vector<Elements::Term> terms;
    for (auto k = offsets[c]; k < offsets[c + 1]; ++k) terms.push_back({masters[k], weights[k]});
    problem.elements.constrain(dofs[c], terms);
  }
  forEachFilledRow(problem,
                   [&](GlobalIndex id) { problem.unknowns = std::max(problem.unknowns, id + 1); });
}

/// Whether the second of two columns repeats a few values, as components or prescribed values do.
bool looksLikePairs(const NpyReader& array, const std::vector<std::int64_t>& given) {
  if (array.shape().size() != 2 || array.shape()[1] != 2) return false;
  std::set<std::int64_t> seconds;
  for (std::size_t i = 1; i < given.size(); i += 2) seconds.insert(given[i]);
  return 3 * seconds.size() <= array.shape()[0];
}

std::vector<GlobalIndex> listOfFixed(NpyReader& array, GlobalIndex unknowns, Notes& notes) {
  std::vector<std::int64_t> given = array.readIndices();
  const auto isFlag = [](std::int64_t value) { return value == 0 || value == 1; };
  if (given.size() <= 2 || !std::all_of(given.begin(), given.end(), isFlag)) {
    if (given.empty() || !looksLikePairs(array, given)) return given;
    notes.emplace_back(
        "dirichlet_dofs looks like pairs, but each number in it is read as an "
        "unknown that is held at zero; list the unknowns alone");
    return given;
  }
  if (static_cast<GlobalIndex>(given.size()) != unknowns) {
    notes.push_back("dirichlet_dofs holds only 0s and 1s, but " + std::to_string(given.size()) +
                    " of them for " + std::to_string(unknowns) +
                    " unknowns, so it is read as a list that repeats unknowns 0 and 1; if it is a "
                    "mask, list the fixed unknowns instead");
    return given;
  }
  std::vector<GlobalIndex> marked;
  for (GlobalIndex id = 0; id < unknowns; ++id) {
    if (given[id] == 1) marked.push_back(id);
  }
  notes.push_back("dirichlet_dofs is 0 or 1 for each unknown, so it is read as a mask that fixes " +
                  std::to_string(marked.size()) + "; numpy.flatnonzero gives the usual list");
  return marked;
}

/// Fixed unknowns that lie in no element may extend the numbering, without gaps.
void readFixedUnknowns(NpyReader& array, Problem& problem, Notes& notes) {
  problem.fixed = listOfFixed(array, problem.unknowns, notes);
  std::sort(problem.fixed.begin(), problem.fixed.end());
  problem.fixed.erase(std::unique(problem.fixed.begin(), problem.fixed.end()), problem.fixed.end());
  for (const GlobalIndex id : problem.fixed) {
    if (id < 0 || id > problem.unknowns) {
      array.fail("names the unknown " + std::to_string(id) +
                 ", which does not exist; number them from 0, as in element_dofs");
    }
    problem.unknowns = std::max(problem.unknowns, id + 1);
  }
}

DenseTable tableOfUnknowns(NpyReader& array, GlobalIndex unknowns, bool mayBeComplex) {
  DenseTable table = array.readTable(mayBeComplex);
  if (static_cast<GlobalIndex>(table.rows) != unknowns) {
    array.fail("has the shape " + array.shapeText() + ", but there are " +
               std::to_string(unknowns) + " unknowns; give one row for each");
  }
  return table;
}

void readNodeCoordinates(NpyReader& array, Problem& problem, Notes& notes) {
  DenseTable nodes = array.readTable();
  if (nodes.columns > 3) {
    array.fail("has the shape " + array.shapeText() + "; give (nodes, dimension)");
  }
  if (attachCoordinates(std::move(nodes), problem)) return;
  notes.push_back("coordinates is ignored, since its shape " + array.shapeText() +
                  " does not divide the " + std::to_string(problem.unknowns) +
                  " unknowns; give a row for each node or for each unknown");
}

template <class Value>
void appendValues(const Value* values, std::size_t count, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
}

template <class Value>
ZipMember arrayMember(const std::string& name, const std::vector<Value>& values,
                      const std::vector<std::size_t>& shape) {
  ZipMember member{name + ".npy", npyHeader(std::is_integral_v<Value> ? 'i' : 'f', shape)};
  appendValues(values.data(), values.size(), member.bytes);
  return member;
}

ZipMember matrixMember(const Elements& elements) {
  std::size_t count = 0;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    count += elements.unknownCount(e) * elements.unknownCount(e);
  }
  ZipMember member{"element_matrices.npy", npyHeader('f', {count})};
  member.bytes.reserve(member.bytes.size() + count * sizeof(double));
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t k = elements.unknownCount(e);
    for (std::size_t i = 0; i < k * k; ++i) {
      const double value = elements.entry(e, i / k, i % k);
      appendValues(&value, 1, member.bytes);
    }
  }
  return member;
}

void appendConstraints(const Elements& elements, std::vector<ZipMember>& members) {
  if (elements.constraints().empty()) return;
  std::vector<GlobalIndex> dofs;
  std::vector<std::int64_t> offsets{0};
  std::vector<GlobalIndex> masters;
  std::vector<double> weights;
  for (const auto& [unknown, terms] : elements.constraints()) {
    dofs.push_back(unknown);
    for (const Elements::Term& term : terms) {
      masters.push_back(term.unknown);
      weights.push_back(term.weight);
    }
    offsets.push_back(static_cast<std::int64_t>(masters.size()));
  }
  members.push_back(arrayMember("constraint_dofs", dofs, {dofs.size()}));
  members.push_back(arrayMember("constraint_offsets", offsets, {offsets.size()}));
  members.push_back(arrayMember("constraint_masters", masters, {masters.size()}));
  members.push_back(arrayMember("constraint_weights", weights, {weights.size()}));
}

}  // namespace

Problem readElementFile(const std::string& path) {
  Notes notes;
  FileBytes file(path);
  return readElementFile(ZipArchive(path, file), notes);
}

Problem readElementFile(const ZipArchive& archive, Notes& notes) {
  noteUnknownArrays(archive,
                    {"element_dofs", "element_matrices", "element_offsets", "rhs", "dirichlet_dofs",
                     "coordinates", "nullspace", "constraint_dofs", "constraint_masters",
                     "constraint_weights", "constraint_offsets"},
                    "to use one, rename it to rhs, dirichlet_dofs, coordinates or nullspace",
                    notes);
  Problem problem;
  Problem imaginary;
  imaginary.elements = readElementArrays(archive, problem);
  readConstraintArrays(archive, problem);
  if (auto fixed = optionalArray(archive, "dirichlet_dofs")) {
    readFixedUnknowns(*fixed, problem, notes);
  }
  requireSoundProblem(problem, archive.name(), 0);

  DenseTable loads;
  if (auto rhs = optionalArray(archive, "rhs"))
    loads = tableOfUnknowns(*rhs, problem.unknowns, true);
  if (auto modes = optionalArray(archive, "nullspace")) {
    problem.nullspace = toRowTable(tableOfUnknowns(*modes, problem.unknowns, false));
  }
  if (auto nodes = optionalArray(archive, "coordinates"))
    readNodeCoordinates(*nodes, problem, notes);
  if (imaginary.elements.size() > 0 || !loads.imaginary.empty())
    problem = toRealForm(problem, imaginary);
  problem.rhs = problem.isComplex ? loadsInRealForm(loads) : toRowTable(std::move(loads));
  return problem;
}

void writeElementFile(const std::string& path, const Problem& problem) {
  const Elements& elements = problem.elements;
  std::vector<GlobalIndex> dofs;
  std::vector<std::int64_t> offsets{0};
  for (std::size_t e = 0; e < elements.size(); ++e) {
    dofs.insert(dofs.end(), elements.unknowns(e), elements.unknowns(e) + elements.unknownCount(e));
    offsets.push_back(static_cast<std::int64_t>(dofs.size()));
  }
  std::vector<ZipMember> members;
  members.push_back(arrayMember("element_dofs", dofs, {dofs.size()}));
  members.push_back(arrayMember("element_offsets", offsets, {offsets.size()}));
  members.push_back(matrixMember(elements));
  members.push_back(arrayMember("dirichlet_dofs", problem.fixed, {problem.fixed.size()}));
  appendConstraints(elements, members);
  if (const RowTable& rhs = problem.rhs; rhs.columns > 0) {
    std::vector<std::size_t> shape{rhs.rows.size()};
    if (rhs.columns > 1) shape.push_back(rhs.columns);
    members.push_back(arrayMember("rhs", rhs.values, shape));
  }
  writeZip(path, members);
}

}  // namespace MueLuAMGe
