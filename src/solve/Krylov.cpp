#include "solve/Krylov.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "MueLuAMGe/KCycle.hpp"
#include "cycle/Cycle.hpp"
#include "cycle/WideMatrix.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/LoadBlock.hpp"

namespace MueLuAMGe {
namespace {

FunctionOperator announced(const Operator& cycle, const std::function<void()>& onCycle) {
  return {cycle.getDomainMap(), [&](const MultiVector& x, MultiVector& y) {
            cycle.apply(x, y);
            if (onCycle) onCycle();
          }};
}

/// S C O S, for an operator O, a diagonal S or none, and a correction C of the motions, if any.
FunctionOperator scaledOperator(const Operator& inner, const OneColumn* scales,
                                const FreeMotions* motions,
                                void (FreeMotions::*correct)(MultiVector&) const) {
  return {inner.getDomainMap(), [=, &inner](const MultiVector& x, MultiVector& y) {
            inner.apply(scales != nullptr ? timesWeights(*scales, x) : x, y);
            if (motions != nullptr) (motions->*correct)(y);
            if (scales != nullptr) y.elementWiseMultiply(1, *scales, y, 0);
          }};
}

/// Runs the method on the system that the aim describes.
Pass passBy(const std::function<void(KrylovRun&)>& method, const Operator& matrix,
            const Operator& preconditioner, const KrylovControl& control) {
  return [=, &matrix, &preconditioner](const OneColumn& b, OneColumn& x, const Aim& aim) {
    const auto solve = [&](const Operator& a, const Operator& m, const OneColumn& load) {
      const FunctionOperator cycle = announced(m, control.onCycle);
      KrylovRun run{a, cycle, load, x, aim, control};
      if (aim.maxIterations > 0) method(run);
      if (!std::isfinite(x.norm1() + (run.done.history.empty() ? 0 : run.done.history.back())))
        run.done.breakdown = Breakdown::notANumber;
      return run.done;
    };
    if (aim.weights == nullptr && aim.motions == nullptr) return solve(matrix, preconditioner, b);
    OneColumn load(b, Teuchos::Copy);
    if (aim.motions != nullptr) aim.motions->balance(load);
    OneColumn inverse(b.getMap());
    if (aim.weights != nullptr) {
      inverse.reciprocal(*aim.weights);
      load = timesWeights(*aim.weights, load);
    }
    const double unit = divideByUnit(load);
    if (load.normInf() == 0) return PassResult{};
    PassResult done =
        solve(scaledOperator(matrix, aim.weights, aim.motions, &FreeMotions::balance),
              scaledOperator(preconditioner, aim.weights != nullptr ? &inverse : nullptr,
                             aim.motions, &FreeMotions::strip),
              load);
    if (aim.weights != nullptr) x.elementWiseMultiply(1, *aim.weights, x, 0);
    if (aim.weights != nullptr && done.culprit)
      done.culprit = timesWeights(*aim.weights, *done.culprit);
    x.scale(unit);
    return done;
  };
}

}  // namespace

KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle,
                          const SettingNames& names) {
  if (wanted == KrylovMethod::automatic) {
    if (!isSymmetric) return KrylovMethod::gmres;
    return isKCycle ? KrylovMethod::flexibleCg : KrylovMethod::cg;
  }
  if (!isSymmetric && (wanted == KrylovMethod::cg || wanted == KrylovMethod::flexibleCg ||
                       wanted == KrylovMethod::minres))
    throw InputError("the matrix is not symmetric, which " + nameOf(wanted) + " needs; try " +
                     names.gmres);
  return wanted;
}

std::string nameOf(KrylovMethod method) {
  constexpr std::array kNames{"automatic", "cg", "fcg", "gmres", "minres", "tfqmr", "none"};
  return kNames.at(static_cast<std::size_t>(method));
}

Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const KrylovControl& control) {
  const auto chosen = [method, varies = isKCycle(preconditioner)](KrylovRun& run) {
    runMethod(method, varies, run);
  };
  return passBy(chosen, matrix, preconditioner, control);
}

Pass normalCgPass(const Operator& matrix, const Operator& preconditioner, const OneColumn& weights,
                  const KrylovControl& control) {
  return passBy([weights](KrylovRun& run) { runNormalCg(run, weights); }, matrix, preconditioner,
                control);
}

std::vector<Pass> startTogether(const std::deque<Refinement>& columns, const CrsMatrix& matrix,
                                const Operator& preconditioner, int maxIterations,
                                const KrylovControl& control, const Pass& later) {
  std::vector<Pass> passes(columns.size(), std::cref(later));
  std::vector<std::size_t> open;
  SolveLimits stop{1, maxIterations};
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (columns[j].converged()) continue;
    open.push_back(j);
    stop.tolerance = std::min(stop.tolerance, columns[j].aim());
  }
  if (open.size() < kFewestTogether) return passes;
  LoadBlock b(matrix.getDomainMap(), open.size());
  LoadBlock x(matrix.getDomainMap(), open.size());
  for (std::size_t k = 0; k < open.size(); ++k)
    b.getVectorNonConst(k)->assign(columns[open[k]].load());
  const std::vector<PassResult> done = runCgOnColumns(
      WideMatrix(matrix), announced(preconditioner, control.onCycle), b, x, stop, control);
  for (std::size_t k = 0; k < open.size() && done[k].breakdown == Breakdown::none; ++k) {
    passes[open[k]] = [&later, first = x.getVector(k), result = done[k],
                       size = columns[open[k]].load().normInf()](
                          const OneColumn& load, OneColumn& y, const Aim& aim) mutable {
      if (first.is_null()) return later(load, y, aim);
      y.update(load.normInf() / size, *std::exchange(first, Teuchos::null), 0);
      return result;
    };
  }
  return passes;
}

}  // namespace MueLuAMGe
