#include "elements/level/MatrixChecks.hpp"

#include <cmath>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/RowRoots.hpp"
#include "kernels/Host.hpp"

namespace MueLuAMGe {

const char* const kIndefiniteRemedy =
    "this method is for symmetric positive definite systems; try the method indefinite";

namespace {

[[noreturn]] void refuseRow(GlobalIndex id, double diagonal, double offDiagonal, bool isSymmetric) {
  const std::string unknown = "unknown " + std::to_string(id);
  if (!std::isfinite(diagonal + offDiagonal))
    throw InputError("the matrix has NaN or Inf in the row of " + unknown + "; check its assembly");
  if (diagonal == 0 && offDiagonal == 0)
    throw InputError(unknown + " has a zero row, so no element holds it; remove it or fix it");
  const std::string cause =
      unknown + (diagonal == 0 ? " has a zero diagonal entry" : " has a negative diagonal entry");
  if (!isSymmetric) {
    throw InputError(cause +
                     ", and the matrix is not symmetric, so no multigrid here suits it; try the "
                     "method direct");
  }
  throw IndefiniteMatrix(cause + (diagonal == 0 ? ", as in a saddle-point system" : "") +
                         ", so the matrix is indefinite; " + kIndefiniteRemedy);
}

void requireUsableRows(const SparseRows& matrix, const CheckedRows& checked, bool definite) {
  const RowSummary& summary = checked.summary;
  matrix.rows.comm.together([&] {
    for (int row = 0; row < matrix.rows.size(); ++row) {
      const double size = std::abs(summary.diagonal[row]) + summary.offDiagonal[row];
      if (std::isfinite(size) && (definite ? summary.diagonal[row] : size) > 0) continue;
      refuseRow(matrix.rows.ids[row], summary.diagonal[row], summary.offDiagonal[row],
                checked.isSymmetric);
    }
  });
}

/// Refuses elements that are far from summing to the matrix, and returns a warning if they are
/// only somewhat off. It compares diagonals, on the rows that are not fixed.
std::string compareWithElements(const RowMap& rows, const RowSummary& summary,
                                const std::vector<double>& elementDiagonal,
                                const std::vector<bool>& fixed) {
  constexpr double kFar = 10;
  enum Count { compared, differing, far };
  std::vector<double> counts(3, 0.0);
  for (int row = 0; row < rows.size(); ++row) {
    if (fixed[row]) continue;
    const double ratio = elementDiagonal[row] / summary.diagonal[row];
    counts[compared] += 1;
    counts[differing] += std::abs(ratio - 1) > kRoundingOfData ? 1 : 0;
    counts[far] += ratio > kFar || ratio < 1 / kFar ? 1 : 0;
  }
  counts = rows.comm.sum(counts);
  if (counts[differing] == 0) return {};
  const bool refuse = 2 * counts[far] > counts[compared];
  std::ostringstream text;
  text << "the elements do not sum to the matrix: their diagonals differ "
       << (refuse ? "more than tenfold " : "") << "in "
       << static_cast<GlobalIndex>(counts[refuse ? far : differing]) << " of "
       << static_cast<GlobalIndex>(counts[compared])
       << " rows; add each element once, on one rank, with its mass and boundary terms";
  if (refuse) throw InputError(text.str());
  return text.str();
}

/// An indefinite diagonal may vanish, so the elements' is judged by the size of the whole row.
std::string compareByRowSize(const RowMap& rows, RowSummary summary,
                             std::vector<double> elementDiagonal, const std::vector<bool>& fixed) {
  for (int row = 0; row < rows.size(); ++row) {
    const double difference = std::abs(elementDiagonal[row] - summary.diagonal[row]);
    summary.diagonal[row] = std::abs(summary.diagonal[row]) + summary.offDiagonal[row];
    elementDiagonal[row] = summary.diagonal[row] + difference;
  }
  return compareWithElements(rows, summary, elementDiagonal, fixed);
}

/// Without elements, only so great a dominance tells a penalty from an unknown in odd units.
constexpr double kSurePenalty = 1e12;

/// For each row, one over the root of its size; 0 if it holds only a diagonal entry.
std::vector<double> probeWeights(const SparseRows& matrix, const RowSummary& summary) {
  constexpr double kVanishing = 1e-8;
  std::vector<double> weights = summary.diagonal;
  bool mayBeWeak = false;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    mayBeWeak |= std::abs(weights[row]) < kVanishing * summary.offDiagonal[row];
    weights[row] = std::sqrt(std::abs(weights[row]));
  }
  if (matrix.rows.comm.any(mayBeWeak)) weights = rootsOfRows(matrix, summary.diagonal);
  for (int row = 0; row < matrix.rows.size(); ++row)
    weights[row] = summary.offDiagonal[row] > 0 ? 1 / weights[row] : 0;
  return weights;
}

double sumOfSizes(const double* values, int count) {
  double sum = 0;
  for (int k = 0; k < count; ++k) sum += std::abs(values[k]);
  return sum;
}

}  // namespace

RowSummary summarizeRows(const SparseRows& matrix) {
  RowSummary summary{largeVector<double>(matrix.rows.size()),
                     largeVector<double>(matrix.rows.size())};
  std::vector<int> columnOf(matrix.rows.size(), -1);
  const std::vector<int> rowOf = matrix.rows.rowsOf(matrix.columnIds);
  for (int column = 0; column < static_cast<int>(rowOf.size()); ++column) {
    if (rowOf[column] >= 0) columnOf[rowOf[column]] = column;
  }
  forEachRow("summarize rows", matrix, [&](int row) {
    const int own = columnOf[row];
    const int* columns = matrix.columns + matrix.starts[row];
    const double* values = matrix.values + matrix.starts[row];
    const auto length = static_cast<int>(matrix.starts[row + 1] - matrix.starts[row]);
    const auto place = static_cast<int>(std::find(columns, columns + length, own) - columns);
    summary.diagonal[row] = place < length ? values[place] : 0;
    summary.offDiagonal[row] =
        sumOfSizes(values, place) + sumOfSizes(values + place + 1, length - place - 1);
  });
  return summary;
}

// For random u and v, uᵀAv - vᵀAu is about the Frobenius norm of the scaled matrix's skew part.
bool hasSymmetricValues(const SparseRows& matrix, const RowSummary& summary) {
  const std::vector<double> ofRow = probeWeights(matrix, summary);
  const std::vector<double> weights = valuesOnColumns(matrix, ofRow);
  const auto probesOf = [](GlobalIndex id, double weight) {
    return std::pair(weight * noise(2 * id), weight * noise(2 * id + 1));
  };
  auto probes = largeVector<std::pair<double, double>>(matrix.columnIds.size());
  hostFor("make probes", static_cast<int>(probes.size()), static_cast<Offset>(probes.size()),
          [&](int j) { probes[j] = probesOf(matrix.columnIds[j], weights[j]); });
  auto products = largeVector<std::pair<double, double>>(matrix.rows.size());
  forEachRow("probe symmetry", matrix, [&](int row) {
    double au = 0;
    double av = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      au += matrix.values[k] * probes[matrix.columns[k]].first;
      av += matrix.values[k] * probes[matrix.columns[k]].second;
    }
    const auto [u, v] = probesOf(matrix.rows.ids[row], ofRow[row]);
    products[row] = {u * av, v * au};
  });
  double skew = 0;
  double squares = 0;
  for (const auto& [uav, vau] : products) {
    skew += uav - vau;
    squares += uav * uav + vau * vau;
  }
  const std::vector<double> sums = matrix.rows.comm.sum({skew, squares});
  return !(std::abs(sums[0]) > kRoundingOfData * std::sqrt(sums[1]));
}

std::string penaltyWarning(const RowMap& rows, const RowSummary& summary) {
  constexpr double kLarger = 1e6;
  const auto isDominant = [&](int row) {
    return hasPenalty(summary.diagonal[row], summary.offDiagonal[row], 0);
  };
  std::vector<double> others{0, 0};  // their number, and the sum of their exponents
  for (int row = 0; row < rows.size(); ++row) {
    if (isDominant(row) || !std::isnormal(summary.diagonal[row])) continue;
    others[0] += 1;
    others[1] += std::ilogb(summary.diagonal[row]);
  }
  others = rows.comm.sum(others);
  if (others[0] == 0) return {};
  const double bound = kLarger * std::exp2(others[1] / others[0]);
  int count = 0;
  for (int row = 0; row < rows.size(); ++row)
    count += isDominant(row) && std::abs(summary.diagonal[row]) > bound ? 1 : 0;
  const auto penalties = std::llround(rows.comm.sum(count));
  if (penalties == 0) return {};
  return std::to_string(penalties) +
         " rows fix their unknown by a penalty, or by a diagonal far above the others. Values "
         "prescribed there make up all of |b|, so Belos' own stopping test may pass far too early; "
         "MueLuAMGe::solve() and the program allow for that";
}

CheckedRows checkRows(const SparseRows& matrix, const ElementSet* elements, bool indefinite,
                      bool isFactored) {
  CheckedRows checked = checkRows(matrix, summarizeRows(matrix), indefinite, isFactored);
  if (elements != nullptr) checkElements(matrix.rows, *elements, checked);
  return checked;
}

CheckedRows checkRows(const SparseRows& matrix, RowSummary known, bool indefinite,
                      bool isFactored) {
  const RowMap& rows = matrix.rows;
  CheckedRows checked;
  const RowSummary& summary = checked.summary = std::move(known);
  checked.isSymmetric = hasSymmetricValues(matrix, summary);
  if (indefinite && !checked.isSymmetric && !isFactored) {
    throw InputError(
        "the matrix is not symmetric, and the levels of the method indefinite are for symmetric "
        "systems; try the method direct");
  }
  indefinite = indefinite || (isFactored && !checked.isSymmetric);
  requireUsableRows(matrix, checked, !indefinite);
  checked.hasPositiveDiagonal = !indefinite;
  checked.decoupled = checked.fixed = std::vector<bool>(rows.size(), false);
  for (int row = 0; row < rows.size(); ++row) {
    const double rest = summary.offDiagonal[row];
    if (rest > 0 && std::abs(summary.diagonal[row]) <= kSurePenalty * rest) continue;
    checked.decoupled[row] = rest == 0;
    checked.fixed[row] = true;
  }
  if (std::string warning = penaltyWarning(rows, summary); !warning.empty())
    checked.warnings.push_back(std::move(warning));
  if (!checked.isSymmetric)
    checked.warnings.emplace_back(
        "the matrix is not symmetric, so the solver must be GMRES, not CG");
  return checked;
}

void checkElements(const RowMap& rows, const ElementSet& elements, CheckedRows& checked) {
  const RowSummary& summary = checked.summary;
  const std::vector<double> diagonal =
      checked.elements.emplace(elements, rows).diagonal(rows.size());
  for (int row = 0; row < rows.size(); ++row) {
    checked.fixed[row] = checked.decoupled[row] ||
                         hasPenalty(summary.diagonal[row], summary.offDiagonal[row], diagonal[row]);
  }
  std::string warning = !checked.hasPositiveDiagonal
                            ? compareByRowSize(rows, summary, diagonal, checked.fixed)
                            : compareWithElements(rows, summary, diagonal, checked.fixed);
  if (rows.comm.any(!elements.wereSymmetric)) {  // viewOf() has changed their diagonals
    warning =
        checked.isSymmetric
            ? "the matrix is symmetric, but some elements are not; give both triangles of each"
            : "";
  }
  if (!warning.empty()) checked.warnings.insert(checked.warnings.begin(), warning);
}

}  // namespace MueLuAMGe
