#include "io/RealForm.hpp"

#include "MueLuAMGe/ComplexElements.hpp"
#include "io/Limits.hpp"
#include "problem/UncoupledForm.hpp"

namespace MueLuAMGe {
namespace {

/// The table of value(row, part, column), where the rows count as in `table`.
template <class Value>
RowTable withDoubledRows(const RowTable& table, int columns, const Value& value) {
  RowTable result{columns, {}, {}};
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    for (int part = 0; part < 2; ++part) {
      result.rows.push_back(2 * table.rows[row] + part);
      for (int column = 0; column < columns; ++column)
        result.values.push_back(value(row, part, column));
    }
  }
  return result;
}

RowTable loadsWithParts(const RowTable& real, const std::vector<double>& imaginary) {
  return withDoubledRows(real, real.columns, [&](std::size_t row, int part, int column) {
    const std::vector<double>& values = part == 0 ? real.values : imaginary;
    return values.empty() ? 0 : values[row * real.columns + column];
  });
}

std::vector<double> fullMatrix(const Elements& elements, std::size_t element) {
  const std::size_t k = elements.unknownCount(element);
  std::vector<double> matrix(k * k);
  for (std::size_t i = 0; i < k * k; ++i) matrix[i] = elements.entry(element, i / k, i % k);
  return matrix;
}

void addElementsInRealForm(const Elements& real, const Elements& imaginary, Elements& form) {
  for (std::size_t e = 0; e < real.size(); ++e) {
    const std::vector<GlobalIndex> ids(real.unknowns(e), real.unknowns(e) + real.unknownCount(e));
    const std::vector<double> first = fullMatrix(real, e);
    if (imaginary.size() == 0) {
      addUncoupled(form, ids, first);
      continue;
    }
    const std::vector<double> second = fullMatrix(imaginary, e);
    std::vector<std::complex<double>> matrix(first.size());
    for (std::size_t i = 0; i < matrix.size(); ++i) matrix[i] = {first[i], second[i]};
    addComplex(form, ids, matrix);
  }
}

}  // namespace

Problem toRealForm(const Problem& real, const Problem& imaginary) {
  Problem form;
  form.isComplex = true;
  form.unknowns = 2 * real.unknowns;
  form.unknownsPerNode = 2 * std::max(1, real.unknownsPerNode);
  addElementsInRealForm(real.elements, imaginary.elements, form.elements);
  form.entries.reserve(4 * real.entries.size());
  for (std::size_t k = 0; k < real.entries.size(); ++k) {
    const auto [i, j, a] = real.entries[k];
    form.entries.insert(form.entries.end(), {{2 * i, 2 * j, a}, {2 * i + 1, 2 * j + 1, -a}});
    if (imaginary.entries.empty()) continue;
    const double b = imaginary.entries[k].value;
    form.entries.insert(form.entries.end(), {{2 * i, 2 * j + 1, b}, {2 * i + 1, 2 * j, b}});
  }
  for (const auto& [unknown, terms] : real.elements.constraints())
    constrainComplex(form.elements, unknown, terms);
  for (const GlobalIndex id : real.fixed) form.fixed.insert(form.fixed.end(), {2 * id, 2 * id + 1});
  form.rhs = loadsWithParts(real.rhs, {});
  const RowTable& nodes = real.coordinates;
  form.coordinates = withDoubledRows(nodes, nodes.columns, [&](std::size_t row, int, int axis) {
    return nodes.values[row * nodes.columns + axis];
  });
  form.nullspace = nullspaceInRealForm(real.nullspace);
  return form;
}

Problem problemOfEntries(GlobalIndex unknowns, EntryParts entries, const std::string& file,
                         int firstNumber) {
  Problem problem;
  problem.unknowns = unknowns;
  problem.entries = std::move(entries.real);
  requireSoundProblem(problem, file, firstNumber);
  if (entries.imaginary.empty()) return problem;
  Problem imaginary;
  imaginary.entries = std::move(entries.imaginary);
  return toRealForm(problem, imaginary);
}

RowTable loadsInRealForm(const DenseTable& loads) {
  return loadsWithParts(toRowTable(loads), loads.imaginary);
}

// Each vector serves once for the real part and once for the imaginary one.
RowTable nullspaceInRealForm(const RowTable& nullspace) {
  return withDoubledRows(
      nullspace, 2 * nullspace.columns, [&](std::size_t row, int part, int mode) {
        return mode % 2 == part ? nullspace.values[row * nullspace.columns + mode / 2] : 0;
      });
}

DenseTable solutionsFromRealForm(const DenseTable& solutions) {
  DenseTable table{solutions.rows / 2, solutions.columns, {}};
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t column = 0; column < table.columns; ++column) {
      table.values.push_back(solutions.values[2 * row * table.columns + column]);
      table.imaginary.push_back(-solutions.values[(2 * row + 1) * table.columns + column]);
    }
  }
  return table;
}

}  // namespace MueLuAMGe
