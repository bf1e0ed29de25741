#include "solve/Diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "MueLuAMGe/KCycle.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// Such as "the part with unknown 7 (35 of 900 unknowns)": the connected part of the matrix on
/// which the load works most against the null vector z.
std::string nameFloatingPart(const RowScales& rows, const OneColumn& b, const OneColumn& z) {
  constexpr double kAtRest = 1e-4;
  const Map& map = *rows.matrix().getRowMap();
  const Communicator comm = communicatorOf(map);
  const Parts& bodies = rows.bodies();
  const std::vector<double> labels = entriesOf(bodies.labels());
  const std::vector<double> loads = entriesOf(b);
  const std::vector<double> motion = entriesOf(z);
  const double least = kAtRest * z.normInf();
  const auto moves = [&](int row) { return std::abs(motion[row]) > least; };
  const auto work = bodies.sums([&](int row) { return moves(row) ? motion[row] * loads[row] : 0; });
  double most = 0;
  for (const double share : work) most = std::max(most, std::abs(share));
  most = comm.max(most);
  // A part that hangs on a hinge is connected with one that is held, so name an unknown that moves.
  double moving = HUGE_VAL;
  double label = -1;
  for (int row = 0; row < static_cast<int>(labels.size()); ++row) {
    const auto id = static_cast<double>(map.getGlobalElement(row));
    if (std::abs(work[bodies[row]]) < most || !moves(row) || id > moving) continue;
    moving = id;
    label = labels[row];
  }
  if (!comm.any(label >= 0)) return "a part";
  const double part = comm.max(moving == comm.min(moving) ? label : -1);
  const auto unknown = std::llround(comm.min(moving));
  const auto size =
      std::llround(comm.sum(static_cast<double>(std::count(labels.begin(), labels.end(), part))));
  return "the part with unknown " + std::to_string(unknown) + " (" + std::to_string(size) + " of " +
         std::to_string(map.getGlobalNumElements()) + " unknowns)";
}

Diagnosis explainInconsistency(const RowScales& rows, const OneColumn& b, const OneColumn& z) {
  return {Failure::singular,
          "the matrix is singular, or within rounding of it, and the load is inconsistent: " +
              nameFloatingPart(rows, b, z) +
              " is free to move and its load is not balanced, so there is no solution; fix some of "
              "its unknowns, connect it more firmly, balance its load, or move a frequency off its "
              "resonance"};
}

std::string describeProgress(const Refinement& failed) {
  std::ostringstream text;
  text << std::setprecision(3) << "the residual is " << failed.residual() << " after "
       << failed.iterations() << " iterations";
  return text.str();
}

Diagnosis explainBreakdown(Breakdown breakdown, KrylovMethod method, bool isSymmetric,
                           const SettingNames& names) {
  if (breakdown == Breakdown::notANumber) {
    return {Failure::notANumber,
            std::string("the iteration produced NaN; the matrix may be singular") +
                (isSymmetric
                     ? " or indefinite, or have zeros on its diagonal; try the method indefinite"
                     : ", or too far from symmetric for the smoother; try the method direct")};
  }
  return {Failure::breakdown,
          nameOf(method) + " broke down: " +
              (breakdown == Breakdown::indefiniteMatrix
                   ? "the matrix is not positive definite"
                   : "the preconditioner is not positive definite, so either the matrix is "
                     "indefinite or the smoother diverges") +
              "; try " + names.indefinite + ", or " + names.gmres};
}

}  // namespace

Diagnosis explainOutcome(const RowScales& rows, const Refinement& failed,
                         const SolveOptions& options) {
  if (const std::optional<OneColumn>& imbalance = failed.imbalance(); failed.isSingular()) {
    return imbalance ? explainInconsistency(rows, *imbalance, *imbalance)
                     : explainInconsistency(rows, failed.load(), failed.iterate());
  }
  const SettingNames& names = options.names;
  const std::string progress = describeProgress(failed);
  if (failed.iterations() >= options.maxIterations)
    return {Failure::iterationLimit,
            progress + "; raise " + names.maxIterations + ", or try another method"};
  if (failed.hasGivenUp()) {
    return {Failure::iterationLimit, progress + ", and falls too slowly for " +
                                         names.maxIterations +
                                         "; raise that far, or try another method"};
  }
  return {Failure::stagnation,
          progress + (failed.residual() < 1
                          ? ", and more do not lower it; raise " + names.tolerance
                          : " and grows; try " + names.gmres + ", or another method")};
}

// M b leads to the null vector that the load excites, but to none if M is a factorization without
// its null pivots. Noise does then.
Diagnosis blameFreeMotions(const RowScales& rows, const Operator& preconditioner,
                           const Pass& search, const Refinement& failed,
                           const SolveOptions& options, std::optional<KrylovMethod> brokenMethod) {
  constexpr int kShortPass = 100;
  if (failed.isSingular()) return {};
  const OneColumn& b = failed.load();
  const auto motions = FreeMotions::findAmong(
      rows, {failed.iterate(), applied(preconditioner, b), rows.scaledNoise(0)}, search,
      std::min(options.maxIterations, kShortPass));
  if (!motions) return {};
  OneColumn imbalance(b, Teuchos::Copy);
  motions->balance(imbalance);
  imbalance.update(1, b, -1);
  if (imbalance.norm2() > options.tolerance * b.norm2())
    return explainInconsistency(rows, imbalance, imbalance);
  if (!brokenMethod) return {};
  return {Failure::breakdown,
          nameOf(*brokenMethod) + " broke down: the matrix is singular, since " +
              nameFloatingPart(rows, motions->example(), motions->example()) +
              " is free to move, and this preconditioner does not allow for that; fix some of its "
              "unknowns, or take the method spectral"};
}

Diagnosis explainFailure(const RowScales& rows, const Operator& preconditioner, KrylovMethod method,
                         const Refinement& failed, const SolveOptions& options) {
  Diagnosis found = explainOutcome(rows, failed, options);
  if (found.cause == Failure::singular) {
    if (failed.hasNegativeEnergy())
      found.text += "; or, if it is meant to be slightly indefinite, try the method direct";
    return found;
  }
  const SettingNames& names = options.names;
  const bool isSymmetric = rows.isSymmetric();
  const bool varies = isKCycle(preconditioner);
  chooseMethod(method, isSymmetric, varies, names);
  const bool isBroken = failed.breakdown() != Breakdown::none;
  const Pass search = belosPass(chooseMethod(KrylovMethod::automatic, isSymmetric, varies),
                                rows.matrix(), preconditioner);
  if (Diagnosis motion = blameFreeMotions(rows, preconditioner, search, failed, options,
                                          isBroken ? std::optional(method) : std::nullopt);
      motion.cause != Failure::none)
    return motion;
  if (isBroken) return explainBreakdown(failed.breakdown(), method, isSymmetric, names);
  if (varies && method != KrylovMethod::flexibleCg && method != KrylovMethod::gmres &&
      method != KrylovMethod::none) {
    found.text = describeProgress(failed) + "; a K-cycle is not linear, so try " +
                 names.flexibleCg + " or " + names.gmres;
  } else if (!isSymmetric && method == KrylovMethod::gmres &&
             found.cause == Failure::iterationLimit) {
    found.text = describeProgress(failed) + "; raise " + names.maxIterations +
                 " or, if the matrix is far from symmetric, stabilize its convection or take the "
                 "method direct";
  }
  return found;
}

void addWarnings(const FreeMotions* motions, SolveResult& result) {
  constexpr double kFewDigits = 1e-5;
  if (const int count = result.freeMotions; count > 0) {
    result.warnings.push_back(
        "the matrix is singular, or within rounding of it: " +
        std::string(motions == nullptr || motions->areAllFound() ? "" : "at least ") +
        std::to_string(count) + (count == 1 ? " motion is" : " motions are") +
        " free, so the solution is not unique, and the one that is returned holds none of those; "
        "if something should hold them, check the supports");
  }
  double rounding = 0;
  for (const Convergence& column : result.columns)
    rounding = std::max(rounding, column.converged ? column.roundingError : 0);
  if (rounding < kFewDigits) return;
  std::ostringstream text;
  text << std::setprecision(1) << "the matrix is nearly singular: rounding of its entries may "
       << "change the solution by " << rounding
       << " of its size; unless the body is very slender or weakly held, check the supports";
  result.warnings.push_back(text.str());
}

}  // namespace MueLuAMGe
