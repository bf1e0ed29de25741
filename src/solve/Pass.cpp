#include "solve/Pass.hpp"

#include "parallel/TpetraBridge.hpp"
#include "solve/FreeMotions.hpp"

namespace MueLuAMGe {
namespace {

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

}  // namespace

Pass passOf(Iteration iteration, const Operator& matrix, const Operator& preconditioner) {
  return [iteration = std::move(iteration), &matrix, &preconditioner](
             const OneColumn& b, OneColumn& x, const Aim& aim) {
    if (aim.weights == nullptr && aim.motions == nullptr)
      return iteration(matrix, preconditioner, b, x, aim);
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
        iteration(scaledOperator(matrix, aim.weights, aim.motions, &FreeMotions::balance),
                  scaledOperator(preconditioner, aim.weights != nullptr ? &inverse : nullptr,
                                 aim.motions, &FreeMotions::strip),
                  load, x, aim);
    if (aim.weights != nullptr) x.elementWiseMultiply(1, *aim.weights, x, 0);
    if (aim.weights != nullptr && done.culprit)
      done.culprit = timesWeights(*aim.weights, *done.culprit);
    x.scale(unit);
    return done;
  };
}

}  // namespace MueLuAMGe
