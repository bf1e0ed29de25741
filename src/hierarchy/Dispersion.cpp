#include "hierarchy/Dispersion.hpp"

#include "elements/parallel/Halo.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "factories/LevelState.hpp"
#include "hierarchy/LevelCycle.hpp"
#include "indefinite/PivotingCoarseSolver.hpp"
#include "solve/WatchedKrylov.hpp"

namespace MueLuAMGe {
namespace {

/// The real form of a complex system is negated on half of its rows, and so is σ.
struct DispersionScales {
  MultiVector weights;  ///< W, by which the set-up scales the matrix
  MultiVector signs;    ///< S, of the matrix's diagonal
  Vector coarseShift;   ///< for σ = 1, on the scaled coarse unknowns
};

struct Resonance {
  double distance;  ///< from zero, of the cycle's nearest eigenvalues
  double excess;    ///< σ: by how much these exceed the matrix's
};

/// By inverse iteration with the cycle B. For v = B u, it takes the energy vᵀS K v for vᵀS u.
Resonance findResonance(const CrsMatrix& matrix, const Operator& cycle,
                        const DispersionScales& scales) {
  constexpr int kSteps = 2;
  MultiVector u(matrix.getRowMap(), 1);
  MultiVector v(matrix.getRowMap(), 1);
  fillWithNoise(writeColumn(u, 0).values, static_cast<int>(u.getLocalLength()),
                scramble(matrix.getComm()->getRank()));
  matrix.apply(u, v);  // so that no null vector is excited
  cycle.apply(MultiVector(v, Teuchos::Copy), v);
  double square = dotOf(v, timesWeights(scales.weights, v));
  for (int step = 0; step < kSteps; ++step) {
    u.update(1 / std::sqrt(square), timesWeights(scales.weights, v), 0);
    cycle.apply(u, v);
    square = dotOf(v, timesWeights(scales.weights, v));
  }
  matrix.apply(v, u, Teuchos::NO_TRANS, -1, 1);
  return {1 / std::sqrt(square), dotOf(timesWeights(scales.signs, v), u) / square};
}

}  // namespace

void keepDispersionScales(const CrsMatrix& matrix, const BlockSystem& system, const Prolongator& p,
                          const ConstVector& coarseWeights, Level& coarse) {
  Tpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node> diagonal(matrix.getRowMap());
  matrix.getLocalDiagCopy(diagonal);
  const std::vector<double> ofRow = entriesOf(diagonal);
  std::vector<double> signs;
  signs.reserve(ofRow.size());
  for (const int row : system.numbering.rowOfUnknown) signs.push_back(ofRow[row] < 0 ? -1 : 1);
  const auto onRows = [&](const ConstVector& values) {
    MultiVector column(matrix.getRowMap(), 1);
    scatter(values, borrow(system.numbering.rowOfUnknown), 0, writeColumn(column, 0).values);
    Kokkos::fence();
    return column;
  };
  const auto overFunctions = [&](const std::vector<double>& values) {
    const Vector sums = multiplySquared(p.restriction, upload("signs", values));
    Halo(p.coarse).accumulate(sums);
    return download(sums);
  };

  // Local modes are orthonormal, so Pᵀ S W P is nearly diagonal on smooth vectors, with their
  // signs.
  std::vector<double> shift = overFunctions(signs);
  const std::vector<double> squares = overFunctions(std::vector<double>(signs.size(), 1.0));
  const std::vector<double> weights = download(coarseWeights);
  shift.resize(p.coarse.ownedUnknowns());
  for (std::size_t j = 0; j < shift.size(); ++j)
    shift[j] = squares[j] > 0 ? -shift[j] / (squares[j] * weights[j]) : 0;
  coarse.Set(kDispersionScales,
             Teuchos::rcp(new DispersionScales{onRows(system.magnitudes), onRows(borrow(signs)),
                                               upload("coarse shift", shift)}));
}

void correctDispersion(const CrsMatrix& matrix, Preconditioner& cycle) {
  constexpr double kRounding = 1e-6;
  constexpr double kLargestRest = 0.5;
  XHierarchy& hierarchy = *cycle.GetHierarchy();
  Level& coarse = *hierarchy.GetLevel(hierarchy.GetNumLevels() - 1);
  const auto smoother =
      Teuchos::rcp_dynamic_cast<PivotingCoarseSolver>(smootherOf(coarse, "PreSmoother"));
  if (!coarse.IsAvailable(kDispersionScales)) return;
  const auto scales = coarse.Get<RCP<DispersionScales>>(kDispersionScales);
  coarse.Delete(kDispersionScales, MueLu::NoFactory::get());
  if (smoother.is_null()) return;
  PivotingSolver& solver = smoother->solver;
  const Resonance found = findResonance(matrix, cycle, *scales);
  if (solver.nullPivots() == 0 && found.excess > std::max(found.distance, kRounding)) {
    solver.shiftDiagonal(found.excess, scales->coarseShift);
    // Where only a part of the body carries waves, the shift may harm the rest.
    const double rest = findResonance(matrix, cycle, *scales).excess;
    if (std::abs(rest) < kLargestRest * found.excess) {
      LevelState::of(coarse).figures["shift"] = found.excess;
    } else {
      solver.shiftDiagonal(-found.excess, scales->coarseShift);
    }
  }
  solver.settle();
}

}  // namespace MueLuAMGe
