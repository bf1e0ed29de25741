#include "quality/GlobalQuality.hpp"

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBasicOutputManager.hpp>
#include <AnasaziBasicSort.hpp>
#include <AnasaziLOBPCG.hpp>
#include <AnasaziSVQBOrthoManager.hpp>
#include <AnasaziStatusTestMaxIters.hpp>
#include <AnasaziTpetraAdapter.hpp>
#include <functional>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "cycle/Columns.hpp"
#include "parallel/TpetraBridge.hpp"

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
  Column diagonal = diagonalOf(a);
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
/// aggregates. It is not Belos', since it must stop by the misfit, which for a smooth v is far
/// below the load.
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

/// A function of one column as an operator.
class ColumnOperator : public Operator {
 public:
  ColumnOperator(Teuchos::RCP<const Map> map, std::function<Column(const Column&)> function)
      : map_(std::move(map)), function_(std::move(function)) {}

  Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  Teuchos::RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/, Scalar alpha,
             Scalar beta) const override {
    for (std::size_t j = 0; j < x.getNumVectors(); ++j)
      y.getVectorNonConst(j)->update(alpha, function_(*x.getVector(j)), beta);
  }

 private:
  Teuchos::RCP<const Map> map_;
  std::function<Column(const Column&)> function_;
};

using Eigenproblem = Anasazi::BasicEigenproblem<Scalar, MultiVector, Operator>;

/// Anasazi's solver managers wait for the eigenvector, which in a cluster takes far longer than the
/// eigenvalue, so this steps the iteration itself.
double largestEigenvalue(const Teuchos::RCP<Eigenproblem>& problem) {
  using Teuchos::rcp;
  constexpr int kMostSteps = 300;
  constexpr double kSettled = 2e-6;
  const auto limit = rcp(new Anasazi::StatusTestMaxIters<Scalar, MultiVector, Operator>(0));
  Teuchos::ParameterList options;
  options.set("Block Size", 1).set("Full Ortho", true);
  Anasazi::LOBPCG<Scalar, MultiVector, Operator> solver(
      problem, rcp(new Anasazi::BasicSort<Scalar>("LR")),
      rcp(new Anasazi::BasicOutputManager<Scalar>), limit,
      rcp(new Anasazi::SVQBOrthoManager<Scalar, MultiVector, Operator>(problem->getM())), options);
  double value = 0;
  try {
    for (int step = 0; step <= kMostSteps; ++step) {
      limit->setMaxIters(step);
      solver.iterate();
      const double next = solver.getRitzValues()[0].realpart;
      if (std::exchange(value, next) > (1 - kSettled) * next) break;
    }
  } catch (const Anasazi::AnasaziError&) {
    return value;  // the search directions have come to depend on each other
  }
  return value;
}

}  // namespace

double globalQuality(const CrsMatrix& a, const CrsMatrix& p, const Operator& preconditioner,
                     const std::vector<bool>& fixed) {
  constexpr double kRounding = 1e-4;
  constexpr double kHiddenEnergy = 1e-12;
  const Column diagonal = freeDiagonal(a, fixed);
  const Misfit misfit(p, diagonal);
  Column jacobi(diagonal, Teuchos::Copy);
  mapEntries(jacobi, [](int /*row*/, double d) { return d > 0 ? 1 / d : 0; });
  const ColumnOperator precondition(a.getRowMap(), [&](const Column& load) {
    const Column v = imageOf(preconditioner, load);
    // A cycle may blow the null space of a floating body up until rounding hides the energy.
    const bool isHidden =
        !(std::abs(v.dot(imageOf(a, v))) > kHiddenEnergy * v.dot(weighted(diagonal, v)));
    return isHidden ? weighted(jacobi, load) : v;
  });
  const ColumnOperator energy(a.getRowMap(), [&](const Column& v) {
    Column image = imageOf(a, v);
    if (const double product = v.dot(image); product < 0 && product < -kRounding * v.dot(misfit(v)))
      throw InputError("the matrix is indefinite, and μ needs an energy norm");
    return image;
  });
  Column start(diagonal, Teuchos::Copy);
  mapEntries(start, [&](int row, double d) {
    return d > 0 ? noise(a.getRowMap()->getGlobalElement(row)) / std::sqrt(d) : 0;
  });
  const auto problem = Teuchos::rcp(new Eigenproblem(
      Teuchos::rcp(new ColumnOperator(a.getRowMap(), misfit)), Teuchos::rcpFromRef(energy),
      Teuchos::rcp(new MultiVector(imageOf(precondition, misfit(start))))));
  problem->setPrec(Teuchos::rcpFromRef(precondition));
  problem->setHermitian(true);
  problem->setNEV(1);
  problem->setProblem();
  return largestEigenvalue(problem);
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
