#include "quality/GlobalQuality.hpp"

#include <Teuchos_LAPACK.hpp>
#include <Tpetra_Vector.hpp>
#include <array>
#include <optional>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "elements/parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

using Column = Tpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// Replaces each entry by change(local row, entry).
void mapEntries(Column& x, const std::function<double(int, double)>& change) {
  const auto view = x.getLocalViewHost(Tpetra::Access::ReadWrite);
  for (int row = 0; row < static_cast<int>(view.extent(0)); ++row)
    view(row, 0) = change(row, view(row, 0));
}

Column freeDiagonal(const CrsMatrix& a, const std::vector<bool>& fixed) {
  Column diagonal(a.getRowMap());
  a.getLocalDiagCopy(diagonal);
  mapEntries(diagonal, [&](int row, double d) { return !fixed.empty() && fixed[row] ? 0 : d; });
  return diagonal;
}

Column imageOf(const Operator& op, const Column& x, Teuchos::ETransp mode = Teuchos::NO_TRANS) {
  Column y(mode == Teuchos::NO_TRANS ? op.getRangeMap() : op.getDomainMap());
  op.apply(x, y, mode);
  return y;
}

Column weighted(const Column& weights, const Column& x) {
  Column y(x.getMap());
  y.elementWiseMultiply(1, weights, x, 0);
  return y;
}

/// v ↦ D (v - P c), with the c that is best in the norm of D. CG finds it, in one step for plain
/// aggregates.
class Misfit {
 public:
  Misfit(const CrsMatrix& p, const Column& diagonal)
      : p_(p), diagonal_(diagonal), jacobi_(p.getDomainMap()) {
    const SparseRows rows = rowsOf(p);
    const std::vector<double> weights = entriesOf(diagonal);
    std::vector<double> squares(rows.columnIds.size(), 0.0);
    for (int row = 0; row < rows.rows.size(); ++row) {
      for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        squares[rows.columns[k]] += weights[row] * rows.values[k] * rows.values[k];
    }
    Column columns(p.getColMap());
    mapEntries(columns, [&](int column, double /*zero*/) { return squares[column]; });
    jacobi_.doExport(columns, Tpetra::Export<>(p.getColMap(), p.getDomainMap()), Tpetra::ADD);
    mapEntries(jacobi_, [](int /*row*/, double sum) { return sum > 0 ? 1 / sum : 0; });
  }

  Column operator()(const Column& v) const {
    constexpr int kMostSteps = 200;
    constexpr double kShare = 1e-12;  // of the misfit that a further step may still remove
    Column misfit = weighted(diagonal_, v);
    Column error(v, Teuchos::Copy);
    Column direction(p_.getDomainMap());
    double before = 1;
    for (int step = 0; step < kMostSteps; ++step) {
      const Column residual = imageOf(p_, misfit, Teuchos::TRANS);
      const Column scaled = weighted(jacobi_, residual);
      const double now = residual.dot(scaled);
      if (!(now > kShare * misfit.dot(error))) break;
      direction.update(1, scaled, now / before);
      before = now;
      const Column fine = imageOf(p_, direction);
      error.update(-now / fine.dot(weighted(diagonal_, fine)), fine, 1);
      misfit = weighted(diagonal_, error);
    }
    return misfit;
  }

 private:
  const CrsMatrix& p_;
  Column diagonal_;
  Column jacobi_;
};

/// A vector with its images under the two sides of the eigenproblem.
struct Iterate {
  Column vector;
  Column misfit;
  Column image;

  void update(double a, const Iterate& other, double keep) {
    vector.update(a, other.vector, keep);
    misfit.update(a, other.misfit, keep);
    image.update(a, other.image, keep);
  }
};

struct RitzPair {
  double value;
  std::array<double, 3> weights;
};

/// Among the vectors, or their combinations in pairs.
void requireNoNegativeEnergy(const std::vector<Iterate>& basis, const double energies[3][3],
                             int size) {
  constexpr double kRounding = 1e-4;
  constexpr double kExcess = 1e-2;  // over the bound of Cauchy and Schwarz
  for (int i = 0; i < size; ++i) {
    bool isNegative = energies[i][i] < -kRounding * basis[i].vector.dot(basis[i].misfit);
    for (int j = 0; j < i; ++j) {
      isNegative |= energies[i][i] > 0 && energies[i][j] * energies[i][j] >
                                              (1 + kExcess) * energies[i][i] * energies[j][j];
    }
    if (isNegative) throw InputError("the matrix is indefinite, and μ needs an energy norm");
  }
}

/// The largest on the span of the first `size` iterates; none if they depend on each other.
std::optional<RitzPair> largestRitzPair(const std::vector<Iterate>& basis, int size) {
  constexpr double kIndependent = 1e-5;
  double left[3][3] = {};
  double right[3][3] = {};
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      left[i][j] = basis[i].vector.dot(basis[j].misfit);
      right[i][j] = basis[i].vector.dot(basis[j].image);
    }
  }
  requireNoNegativeEnergy(basis, right, size);
  const double lastEnergy = right[size - 1][size - 1];
  double values[3];
  double work[32];
  int info = 0;
  Teuchos::LAPACK<int, double>().SYGV(1, 'V', 'U', size, left[0], 3, right[0], 3, values, work, 32,
                                      &info);
  if (info != 0 || right[size - 1][size - 1] < kIndependent * std::sqrt(lastEnergy)) return {};
  const double* last = left[size - 1];
  return RitzPair{values[size - 1], {last[0], last[1], last[2]}};
}

}  // namespace

double globalQuality(const CrsMatrix& a, const CrsMatrix& p, const Operator& preconditioner,
                     const std::vector<bool>& fixed) {
  constexpr int kMostSteps = 300;
  constexpr double kSettled = 2e-6;
  constexpr double kHiddenEnergy = 1e-12;
  const Column diagonal = freeDiagonal(a, fixed);
  const Misfit misfit(p, diagonal);
  Column jacobi(diagonal, Teuchos::Copy);
  mapEntries(jacobi, [](int /*row*/, double d) { return d > 0 ? 1 / d : 0; });
  const auto iterateFrom = [&](const Column& load) {
    Column v = imageOf(preconditioner, load);
    // A cycle may blow the null space of a floating body up until rounding hides the energy.
    if (!(std::abs(v.dot(imageOf(a, v))) > kHiddenEnergy * v.dot(weighted(diagonal, v))))
      v = weighted(jacobi, load);
    return Iterate{v, misfit(v), imageOf(a, v)};
  };
  Column start(diagonal, Teuchos::Copy);
  mapEntries(start, [&](int row, double d) {
    return d > 0 ? noise(a.getRowMap()->getGlobalElement(row)) / std::sqrt(d) : 0;
  });

  // The vector, the preconditioned residual and the last step.
  std::vector<Iterate> basis{iterateFrom(misfit(start))};
  const auto first = largestRitzPair(basis, 1);
  double mu = first ? first->value : 0;
  for (int step = 0; first && step < kMostSteps; ++step) {
    Column residual(basis[0].misfit, Teuchos::Copy);
    residual.update(-mu, basis[0].image, 1);
    basis.insert(basis.begin() + 1, iterateFrom(residual));
    auto size = static_cast<int>(basis.size());
    std::optional<RitzPair> best = largestRitzPair(basis, size);
    if (!best && size == 3) best = largestRitzPair(basis, --size);
    if (!best) break;
    basis[1].update(best->weights[2], basis[size - 1], best->weights[1]);
    basis[0].update(1, basis[1], best->weights[0]);
    basis.erase(basis.begin() + 2, basis.end());
    if (std::exchange(mu, best->value) > (1 - kSettled) * best->value) break;
  }
  return mu;
}

double gershgorinBound(const CrsMatrix& a, const std::vector<bool>& fixed) {
  Column scale = freeDiagonal(a, fixed);
  mapEntries(scale, [](int /*row*/, double d) { return d > 0 ? 1 / std::sqrt(d) : 0; });
  const std::vector<double> ofRow = entriesOf(scale);
  const std::vector<double> ofColumn = entriesOnColumns(a, scale);
  const SparseRows rows = rowsOf(a);
  double bound = 1;
  for (int row = 0; row < rows.rows.size(); ++row) {
    double sum = 0;
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      sum += std::abs(rows.values[k]) * ofColumn[rows.columns[k]];
    bound = std::max(bound, ofRow[row] * sum);
  }
  return rows.rows.comm.max(bound);
}

}  // namespace MueLuAMGe
