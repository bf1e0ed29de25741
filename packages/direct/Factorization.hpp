#pragma once

// What SparseSolver needs of a library. The build takes MumpsFactorization.cpp or, without MUMPS,
// KluFactorization.cpp.

#include <optional>

#include "direct/FillEstimate.hpp"
#include "direct/GatheredMatrix.hpp"

namespace MueLuAMGe {

struct PivotCounts {
  int null = 0;
  int negative = 0;
};

/// All calls are collective, and give the same answer on all ranks.
class Factorization {
 public:
  virtual ~Factorization() = default;

  virtual FactorCost cost() const = 0;

  /// Factors the matrix with its present values. Pivots below the tolerance are made harmless;
  /// a tolerance of 0 promises a definite matrix. Returns nothing if a pivot vanished.
  virtual std::optional<PivotCounts> factor(double nullTolerance) = 0;

  /// Overwrites a load on rank 0 with the solution.
  virtual void solve(std::vector<double>& x) = 0;
};

/// Analyses an equilibrated matrix, which must outlive the result.
std::unique_ptr<Factorization> analyse(const Communicator& comm, GatheredMatrix& matrix,
                                       MatrixKind kind, const FactorCounts& estimate);

FactorCost costOf(const FactorCounts& counts, MatrixKind kind);

/// The complaint of every library.
std::string factorDoesNotFit(const FactorCost& cost);

}  // namespace MueLuAMGe
