#include "hierarchy/Dispersion.hpp"

#include "cycle/Columns.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/level/PreparedMatrix.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

struct Resonance {
  double distance;  ///< from zero, of the cycle's nearest eigenvalues
  double excess;    ///< σ: by how much these exceed the matrix's
};

/// By inverse iteration with the cycle B. For v = B u, it takes the energy vᵀS K v for vᵀS u.
Resonance findResonance(const CrsMatrix& matrix, const Operator& cycle,
                        const DispersionScales& scales) {
  constexpr int kSteps = 2;
  OneColumn u(matrix.getRowMap());
  OneColumn v(matrix.getRowMap());
  fillWithNoise(writeColumn(u, 0).values, static_cast<int>(u.getLocalLength()),
                scramble(matrix.getComm()->getRank()));
  matrix.apply(u, v);  // so that no null vector is excited
  cycle.apply(MultiVector(v, Teuchos::Copy), v);
  double square = v.dot(timesWeights(scales.weights, v));
  for (int step = 0; step < kSteps; ++step) {
    u.update(1 / std::sqrt(square), timesWeights(scales.weights, v), 0);
    cycle.apply(u, v);
    square = v.dot(timesWeights(scales.weights, v));
  }
  matrix.apply(v, u, Teuchos::NO_TRANS, -1, 1);
  return {1 / std::sqrt(square), u.dot(timesWeights(scales.signs, v)) / square};
}

}  // namespace

void correctDispersion(const CrsMatrix& matrix, Preconditioner& cycle) {
  constexpr double kRounding = 1e-6;
  constexpr double kLargestRest = 0.5;
  XHierarchy& hierarchy = *cycle.GetHierarchy();
  Level& coarse = *hierarchy.GetLevel(hierarchy.GetNumLevels() - 1);
  const auto smoother =
      Teuchos::rcp_dynamic_cast<SparseCoarseSolver>(smootherOf(coarse, "PreSmoother"));
  auto scales = takeGroundwork(*coarse.Get<RCP<XOperator>>("A"), &Groundwork::dispersion);
  if (!scales || smoother.is_null() || smoother->solver().nullPivots() > 0) return;
  const Resonance found = findResonance(matrix, cycle, *scales);
  if (!(found.excess > std::max(found.distance, kRounding))) return;
  for (double& entry : scales->coarseShift) entry *= found.excess;
  smoother->solver().factor(scales->coarseShift);
  // Where only a part of the body carries waves, the shift may harm the rest.
  if (std::abs(findResonance(matrix, cycle, *scales).excess) < kLargestRest * found.excess) {
    recordOf(coarse).figures["shift"] = found.excess;
  } else {
    smoother->solver().factor();
  }
}

}  // namespace MueLuAMGe
