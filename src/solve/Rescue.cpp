#include "solve/Rescue.hpp"

#include <algorithm>
#include <cmath>

#include "cycle/Schwarz.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

RCP<const Operator> factorizationOf(const CrsMatrix& matrix) {
  Teuchos::ParameterList list = methodParameters("spectral");
  setOption(list, "max levels", "1");
  return createPreconditioner(Teuchos::rcpFromRef(matrix), Elements(), list);
}

RCP<const Operator> betweenSchwarzSweeps(const CrsMatrix& matrix, const Operator& weak) {
  const ImportedLevel level = importLevel(rowsOf(matrix), nullptr, {true, 1, nullptr});
  const BlockSystem& system = *level.system;
  const auto split = std::make_shared<const SplitMatrix>(system, Precision::full);
  const SmoothingStage stage{
      std::make_shared<Scaling>(system), split,
      makeSchwarz(system, split, aggregateNodes(system, {2, Tuning::Net::kLargestDomain}).nodes,
                  {1, 1, false})};
  const auto swept = [stage](const MultiVector& load, bool back) {
    const Vector b = stage.matrix->newVector();
    const Vector x = stage.matrix->newVector();
    stage.scaling->enter(readColumn(load, 0).values, b);
    back ? stage.relaxation->smoothAfter(b, x) : stage.relaxation->smooth(b, x, true);
    OneColumn result(load.getMap());
    stage.scaling->leave(x, 0, writeColumn(result, 0).values);
    return result;
  };
  const auto apply = [swept, &matrix, &weak](const MultiVector& loads, MultiVector& solutions) {
    for (std::size_t k = 0; k < loads.getNumVectors(); ++k) {
      const auto b = loads.getVector(k);
      OneColumn x = swept(*b, false);
      x.update(1, applied(weak, residualOf(matrix, *b, x)), 1);
      solutions.getVectorNonConst(k)->update(1, x, 1, swept(residualOf(matrix, *b, x), true), 0);
    }
  };
  return Teuchos::rcp(new FunctionOperator(matrix.getRowMap(), apply));
}

}  // namespace

// The residual of CG is far from monotone, so the lowest so far stands for it.
bool isOutOfReach(const PassResult& soFar, const SolveLimits& aim, int earliest, double allowance) {
  const std::vector<double>& history = soFar.history;
  const auto done = static_cast<int>(history.size());
  if (done < earliest || done >= aim.maxIterations) return false;
  const double before = *std::min_element(history.begin(), history.begin() + done / 2);
  const double now = *std::min_element(history.begin(), history.end());
  const double halves = 2 * (allowance * aim.maxIterations - done) / done;
  return now * std::pow(now / before, halves) > aim.tolerance;
}

std::optional<Rescue> rescueOf(const CrsMatrix& matrix, const HierarchyOperator& weak) {
  const double needed = roughFactorCost(rowsOf(matrix)).megabytes;
  try {
    if (needed <= weak.setup()->rules()->stop.megabytes) {
      return Rescue{factorizationOf(matrix), "direct",
                    "the matrix was factored; set \"max levels\" to 1 to do so from the start"};
    }
    return Rescue{betweenSchwarzSweeps(matrix, weak), "schwarz",
                  "overlapping Schwarz was added; for a direct solve, raise \"coarse: max "
                  "megabytes\" to about " +
                      std::to_string(std::llround(std::ceil(needed)))};
  } catch (const InputError&) {
    return std::nullopt;  // the weak one's failure will be explained instead
  }
}

}  // namespace MueLuAMGe
