#pragma once

// What SparseSolver needs of a factorization. For one that pivots, the build takes
// MumpsFactorization.cpp or, without MUMPS, KluFactorization.cpp.

#include <optional>

#include "direct/GatheredMatrix.hpp"
#include "direct/Supernodes.hpp"

namespace MueLuAMGe {

enum class MatrixKind { semidefinite, indefinite, nonsymmetric };

/// What a factorization takes, summed over all ranks. It comes from counts alone, so runs repeat;
/// a second is a nominal one, of one core on OpenBLAS.
struct FactorCost {
  double setup;  ///< seconds
  double solve;  ///< seconds for one right-hand side
  double megabytes;
};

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
                                       MatrixKind kind, const Supernodes& pattern);

FactorCost costOf(const FactorCounts& counts, MatrixKind kind);

/// How many of so many ranks the library would work on.
int ranksFor(const FactorCounts& counts, MatrixKind kind, int available);

/// OpenBLAS retries for ever if it cannot get its buffer. The first call that succeeds makes it
/// take the buffer; until then, this throws std::bad_alloc.
void reserveBlasBuffer();

/// The complaint of every library.
std::string factorDoesNotFit(const FactorCost& cost);

}  // namespace MueLuAMGe
