#pragma once

#include "direct/Equilibration.hpp"
#include "direct/Factorization.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Of a matrix whose factor has been estimated, with the analysis.
FactorCost costWithAnalysis(const FactorCounts& counts, const Communicator& comm,
                            MatrixKind kind = MatrixKind::semidefinite);

/// From separators, at a tenth of the analysis' cost and mostly within a factor of 3. Collective.
inline FactorCost roughFactorCost(const SparseRows& matrix,
                                  MatrixKind kind = MatrixKind::semidefinite) {
  return costWithAnalysis(estimateFill(matrix), matrix.rows.comm, kind);
}

/// A sparse direct solver on all ranks. Null pivots are left out, so a singular system with a
/// balanced load gets a solution. All calls are collective, but destruction is not.
///
/// From three ranks on, MUMPS shares a large factorization. It adds in the order in which messages
/// arrive, so the last digits may differ between runs.
class SparseSolver {
 public:
  /// Copies and analyses the matrix. A row's magnitude is what its diagonal would be had nothing
  /// cancelled, as in factorDiagonal(); without any, the matrix's own entries serve.
  SparseSolver(const SparseRows& matrix, MatrixKind kind,
               const std::vector<double>& magnitudes = {});
  SparseSolver(const SparseSolver&) = delete;
  SparseSolver& operator=(const SparseSolver&) = delete;

  /// Of factor() and solve(); the analysis is already paid for.
  FactorCost cost() const { return factors_ ? factors_->cost() : FactorCost{}; }

  /// Factors the given matrix plus a diagonal, and may be called again with another. Throws
  /// InputError on all ranks if memory runs out.
  void factor(std::vector<double> addedToDiagonal = {});

  /// Of the whole matrix, on every rank. Without MUMPS, no negative pivots are counted, and null
  /// ones only up to a few dozen.
  int nullPivots() const { return pivots_.null; }
  int negativePivots() const { return pivots_.negative; }

  /// x = A⁻¹ b + keep x, on this rank's rows.
  void solve(const ConstVector& b, double keep, const Vector& x) const;

  /// Of the method that does the work.
  const char* name() const { return isCholesky_ ? "supernodal Cholesky" : libraryName(); }
  /// Of the one that pivots, and shares its work among ranks if it can.
  static const char* libraryName();

 private:
  std::optional<PivotCounts> factorAt(std::size_t stage);

  Communicator comm_;
  MatrixKind kind_;
  Gathering rows_;
  GatheredMatrix matrix_;
  Supernodes pattern_;
  bool isCholesky_ = false;
  Equilibration scales_;
  std::vector<double> diagonal_;            ///< scaled, with nothing added
  std::unique_ptr<Factorization> factors_;  ///< null if no rank has rows
  PivotCounts pivots_;
  mutable std::vector<double> own_;  ///< no Kokkos view, which would have to go before Kokkos does
  mutable std::vector<double> all_;
};

}  // namespace MueLuAMGe
