#include "solve/Diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <map>
#include <numeric>
#include <sstream>

#include "MueLuAMGe/KCycle.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// For each row, the smallest id that nonzero entries connect it with.
std::vector<double> connectedParts(const CrsMatrix& matrix) {
  const SparseRows own = rowsOf(matrix);
  const int size = own.rows.size();
  std::vector<int> parent(size);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int row) {
    while (parent[row] != row) row = parent[row] = parent[parent[row]];
    return row;
  };
  std::vector<std::pair<int, int>> toOtherRanks;
  for (int row = 0; row < size; ++row) {
    for (std::size_t k = own.starts[row]; k < own.starts[row + 1]; ++k) {
      if (own.values[k] == 0) continue;
      const int other = own.rows.rowOf(own.columnIds[own.columns[k]]);
      if (other < 0) toOtherRanks.emplace_back(row, own.columns[k]);
      if (other >= 0) parent[root(other)] = root(row);
    }
  }
  std::vector<double> labels(own.rows.ids.begin(), own.rows.ids.end());
  for (bool changed = true; own.rows.comm.any(changed);) {
    for (int row = 0; row < size; ++row)
      labels[root(row)] = std::min(labels[root(row)], labels[row]);
    for (int row = 0; row < size; ++row) labels[row] = labels[root(row)];
    const std::vector<double> ofColumns = entriesOnColumns(
        matrix, OneColumn(matrix.getRowMap(), Teuchos::arrayViewFromVector(labels)));
    changed = false;
    for (const auto& [row, column] : toOtherRanks) {
      changed = changed || ofColumns[column] < labels[row];
      labels[row] = std::min(labels[row], ofColumns[column]);
    }
  }
  return labels;
}

/// Whether z has no energy beyond rounding.
bool isFreeMotion(const CrsMatrix& matrix, const OneColumn& z) {
  constexpr double kNullEnergy = 20 * std::numeric_limits<double>::epsilon();
  OneColumn magnitudes(z.getMap());
  magnitudes.abs(z);
  const double roundingScale = magnitudes.dot(absoluteProduct(matrix, z));
  return std::abs(z.dot(applied(matrix, z))) < kNullEnergy * roundingScale;
}

}  // namespace

// The iterate often blows up along a null vector. Otherwise: A y = A w is consistent for any w, and
// w - y is a null vector. For w = M b it is the one that the load excites, but it vanishes if M is
// a factorization without its null pivots; noise does not.
std::optional<OneColumn> findNullVector(const RowScales& rows, const Operator& preconditioner,
                                        const Pass& pass, SolveLimits limits,
                                        const Refinement& failed,
                                        const std::function<bool(const OneColumn&)>& qualifies) {
  OneColumn x(failed.iterate(), Teuchos::Copy);
  divideByUnit(x);
  if (qualifies(x)) return x;
  for (OneColumn w : {applied(preconditioner, failed.load()), rows.scaledNoise(0)}) {
    divideByUnit(w);
    if (qualifies(w)) return w;
    const OneColumn image = applied(rows.matrix(), w);
    if (limits.maxIterations == 0 || !std::isnormal(image.norm2())) continue;
    OneColumn y(w.getMap());
    pass(image, y, limits);
    w.update(-1, y, 1);
    if (qualifies(w)) return w;
  }
  return std::nullopt;
}

std::string nameFloatingPart(const CrsMatrix& matrix, const OneColumn& b, const OneColumn& z) {
  constexpr double kAtRest = 1e-4;
  const Map& map = *matrix.getRowMap();
  const Communicator comm = communicatorOf(map);
  const std::vector<double> labels = connectedParts(matrix);
  const std::vector<double> loads = entriesOf(b);
  const std::vector<double> motion = entriesOf(z);
  const double least = kAtRest * z.normInf();
  std::map<double, double> ownWork;
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (std::abs(motion[row]) > least) ownWork[labels[row]] += motion[row] * loads[row];
  }
  Message mine;
  for (const auto& [label, share] : ownWork) mine.write(std::array{label, share});
  std::map<double, double> work;
  for (Message& message : comm.gatherAll(mine)) {
    while (!message.atEnd()) {
      const auto [label, share] = message.read<std::array<double, 2>>();
      work[label] += share;
    }
  }
  if (work.empty()) return "a part";
  const double part = std::max_element(work.begin(), work.end(), [](const auto& p, const auto& q) {
                        return std::abs(p.second) < std::abs(q.second);
                      })->first;
  // A part that hangs on a hinge is connected with one that is held, so name an unknown that moves.
  double moving = HUGE_VAL;
  for (int row = 0; row < static_cast<int>(labels.size()); ++row) {
    if (labels[row] == part && std::abs(motion[row]) > least)
      moving = std::min(moving, static_cast<double>(map.getGlobalElement(row)));
  }
  const auto unknown = std::llround(comm.min(moving));
  const auto size =
      std::llround(comm.sum(static_cast<double>(std::count(labels.begin(), labels.end(), part))));
  return "the part with unknown " + std::to_string(unknown) + " (" + std::to_string(size) + " of " +
         std::to_string(map.getGlobalNumElements()) + " unknowns)";
}

std::string describeProgress(const Refinement& failed) {
  std::ostringstream text;
  text << std::setprecision(3) << "the residual is " << failed.residual() << " after "
       << failed.iterations() << " iterations";
  return text.str();
}

std::string explainStall(const Refinement& failed, int maxIterations) {
  const std::string progress = describeProgress(failed);
  if (failed.iterations() >= maxIterations)
    return progress + "; raise the limit on iterations, or try another method";
  return progress + (failed.residual() < 1 ? ", and more do not lower it; raise the tolerance"
                                           : " and grows; try GMRES, or another method");
}

std::string explainFailure(const RowScales& rows, const Operator& preconditioner,
                           KrylovMethod method, SolveLimits limits, const Refinement& failed) {
  const CrsMatrix& matrix = rows.matrix();
  const bool isSymmetric = rows.isSymmetric();
  const bool varies = isKCycle(preconditioner);
  chooseMethod(method, isSymmetric, varies);
  const Pass search =
      belosPass(chooseMethod(KrylovMethod::automatic, isSymmetric, varies), matrix, preconditioner);
  const OneColumn& b = failed.load();
  std::optional<OneColumn> freeMotion;
  const auto isUnbalanced = [&](const OneColumn& z) {
    if (!isFreeMotion(matrix, z)) return false;
    freeMotion = OneColumn(z, Teuchos::Copy);
    return std::abs(z.dot(b)) > limits.tolerance * z.norm2() * b.norm2();
  };
  const auto motion =
      findNullVector(rows, preconditioner, search, {1e-10, std::min(limits.maxIterations, 100)},
                     failed, isUnbalanced);
  if (motion) {
    return "the matrix is singular and the load is inconsistent: " +
           nameFloatingPart(matrix, b, *motion) +
           " is free to move and its load is not balanced, so there is no solution; fix some of "
           "its unknowns, connect it to the rest, or balance its load";
  }
  if (freeMotion && failed.breakdown() != Breakdown::none) {
    return nameOf(method) + " broke down: the matrix is singular, since " +
           nameFloatingPart(matrix, *freeMotion, *freeMotion) +
           " is free to move, and this preconditioner does not allow for that; fix some of its "
           "unknowns, or take the method spectral";
  }
  const std::string remedy = "; try the method indefinite, or GMRES";
  switch (failed.breakdown()) {
    case Breakdown::indefiniteMatrix:
      return nameOf(method) + " broke down: the matrix is not positive definite" + remedy;
    case Breakdown::indefinitePreconditioner:
      return nameOf(method) +
             " broke down: the preconditioner is not positive definite, so either the matrix is "
             "indefinite or the smoother diverges" +
             remedy;
    case Breakdown::notANumber:
      return isSymmetric
                 ? "the iteration produced NaN; the matrix may be singular or indefinite, "
                   "or have zeros on its diagonal; try the method indefinite"
                 : "the iteration produced NaN; the matrix may be singular, or too far from "
                   "symmetric for the smoother; try a direct solver";
    case Breakdown::none:
      break;
  }
  if (varies && method != KrylovMethod::flexibleCg && method != KrylovMethod::gmres &&
      method != KrylovMethod::none)
    return describeProgress(failed) + "; a K-cycle is not linear, so try flexible CG or GMRES";
  if (!isSymmetric && method == KrylovMethod::gmres &&
      failed.iterations() >= limits.maxIterations) {
    return describeProgress(failed) +
           "; raise the limit on iterations or, if the matrix is far from symmetric, stabilize its "
           "convection or use a direct solver";
  }
  return explainStall(failed, limits.maxIterations);
}

}  // namespace MueLuAMGe
