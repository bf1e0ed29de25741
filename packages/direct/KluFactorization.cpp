// Without MUMPS: Amesos2's KLU2, on rank 0. It has no supernodes, and counts no pivots.

#include <Amesos2.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <cerrno>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Types.hpp"
#include "direct/SparseSolver.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {
namespace {

Teuchos::RCP<CrsMatrix> withBothTriangles(const GatheredMatrix& matrix, double shift) {
  // Both are indexed from 1.
  const Graph entriesOfRow = membersOf(matrix.rows, matrix.size() + 1);
  const Graph mirrored =
      membersOf(matrix.symmetric ? matrix.columns : std::vector<int>(), matrix.size() + 1);
  Teuchos::Array<std::size_t> lengths;
  for (int row = 1; row <= matrix.size(); ++row)
    lengths.push_back(entriesOfRow[row].size() + mirrored[row].size());
  const auto map =
      Teuchos::rcp(new Map(matrix.size(), 0, Teuchos::rcp(new Teuchos::SerialComm<int>())));
  auto result = Teuchos::rcp(new CrsMatrix(map, lengths()));
  for (int row = 1; row <= matrix.size(); ++row) {
    Teuchos::Array<GlobalOrdinal> columns;
    Teuchos::Array<double> values;
    for (const int k : entriesOfRow[row]) {
      columns.push_back(matrix.columns[k] - 1);
      values.push_back(matrix.values[k] + (matrix.columns[k] == row ? shift : 0));
    }
    for (const int k : mirrored[row]) {
      if (matrix.rows[k] == row) continue;
      columns.push_back(matrix.rows[k] - 1);
      values.push_back(matrix.values[k]);
    }
    result->insertGlobalValues(row - 1, columns(), values());
  }
  result->fillComplete();
  return result;
}

class KluFactorization : public Factorization {
 public:
  KluFactorization(const Communicator& comm, const GatheredMatrix& matrix, const FactorCost& cost)
      : comm_(comm), matrix_(matrix), cost_(cost) {}

  /// Tpetra's objects cannot be freed after Kokkos has ended.
  ~KluFactorization() override {
    if (!Kokkos::is_initialized()) solver_.release();
  }

  FactorCost cost() const override { return cost_; }

  /// A shift stands in for the tolerance. At the least tolerance it is as small as rounding, so
  /// that null vectors still show.
  std::optional<PivotCounts> factor(double nullTolerance) override {
    constexpr double kShiftPerTolerance = 4e-3;
    bool singular = false;
    comm_.together([&] {
      if (comm_.rank() > 0) return;
      try {
        solver_.reset();
        const auto matrix = withBothTriangles(matrix_, kShiftPerTolerance * nullTolerance);
        load_ = Teuchos::rcp(new MultiVector(matrix->getRowMap(), 1));
        solution_ = Teuchos::rcp(new MultiVector(matrix->getRowMap(), 1));
        solver_ = Amesos2::create<CrsMatrix, MultiVector>("Klu", matrix, solution_, load_);
        singular = !factors();
      } catch (const std::bad_alloc&) {
        throw InputError(factorDoesNotFit(cost_));
      }
    });
    if (comm_.any(singular)) return std::nullopt;
    return PivotCounts{};
  }

  void solve(std::vector<double>& x) override {
    if (comm_.rank() > 0) return;
    std::copy(x.begin(), x.end(), load_->getLocalViewHost(Tpetra::Access::OverwriteAll).data());
    solver_->solve();
    std::copy_n(solution_->getLocalViewHost(Tpetra::Access::ReadOnly).data(), x.size(), x.begin());
  }

 private:
  /// KLU2 fails in one way for a zero pivot and for want of memory, but the latter sets errno.
  bool factors() {
    errno = 0;
    try {
      solver_->symbolicFactorization().numericFactorization();
    } catch (const std::runtime_error&) {
      if (errno == ENOMEM) throw std::bad_alloc();
      return false;
    }
    return true;
  }

  Communicator comm_;
  const GatheredMatrix& matrix_;
  FactorCost cost_;
  Teuchos::RCP<MultiVector> load_;
  Teuchos::RCP<MultiVector> solution_;
  Teuchos::RCP<Amesos2::Solver<CrsMatrix, MultiVector>> solver_;
};

}  // namespace

const char* SparseSolver::libraryName() { return "Amesos2 KLU2"; }

FactorCost costOf(const FactorCounts& counts, MatrixKind /*kind*/) {
  return {2.5e-9 * counts.flops + 3e-8 * counts.entries + 1e-7 * counts.nonzeros,
          4e-9 * counts.entries + 3e-8 * counts.rows,
          40e-6 * counts.entries + 30e-6 * counts.nonzeros};
}

int ranksFor(const FactorCounts& /*counts*/, MatrixKind /*kind*/, int /*available*/) { return 1; }

std::unique_ptr<Factorization> analyse(const Communicator& comm, GatheredMatrix& matrix,
                                       MatrixKind kind, const Supernodes& pattern) {
  return std::make_unique<KluFactorization>(comm, matrix, costOf(pattern.counts, kind));
}

}  // namespace MueLuAMGe
