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

/// Replaces each entry by change(local row, entry).
void mapEntries(OneColumn& x, const std::function<double(int, double)>& change) {
  const auto view = x.getLocalViewHost(Tpetra::Access::ReadWrite);
  for (int row = 0; row < static_cast<int>(view.extent(0)); ++row)
    view(row, 0) = change(row, view(row, 0));
}

OneColumn freeDiagonal(const CrsMatrix& a, const std::vector<bool>& fixed) {
  OneColumn diagonal = diagonalOf(a);
  mapEntries(diagonal, [&](int row, double d) { return !fixed.empty() && fixed[row] ? 0 : d; });
  return diagonal;
}

/// v ↦ D (v - P c), with the c that is best in the norm of D. CG finds it, in one step for plain
/// aggregates. It is not Belos', since it must stop by the misfit, which for a smooth v is far
/// below the load.
class Misfit {
 public:
  Misfit(const CrsMatrix& p, const OneColumn& diagonal)
      : p_(p), diagonal_(diagonal), jacobi_(p.getDomainMap()) {
    const SparseRows rows = rowsOf(p);
    const std::vector<double> weights = entriesOf(diagonal);
    std::vector<double> squares(rows.columnIds.size(), 0.0);
    for (int row = 0; row < rows.rows.size(); ++row) {
      for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        squares[rows.columns[k]] += weights[row] * rows.values[k] * rows.values[k];
    }
    jacobi_.doExport(columnOf(p.getColMap(), squares),
                     Tpetra::Export<>(p.getColMap(), p.getDomainMap()), Tpetra::ADD);
    mapEntries(jacobi_, [](int /*row*/, double sum) { return sum > 0 ? 1 / sum : 0; });
  }

  OneColumn operator()(const OneColumn& v) const {
    constexpr int kMostSteps = 200;
    constexpr double kShare = 1e-12;  // of the misfit that a further step may still remove
    OneColumn misfit = timesWeights(diagonal_, v);
    OneColumn error(v, Teuchos::Copy);
    OneColumn direction(p_.getDomainMap());
    double before = 1;
    for (int step = 0; step < kMostSteps; ++step) {
      const OneColumn residual = applied(p_, misfit, Teuchos::TRANS);
      const OneColumn scaled = timesWeights(jacobi_, residual);
      const double now = residual.dot(scaled);
      if (!(now > kShare * misfit.dot(error))) break;
      direction.update(1, scaled, now / before);
      before = now;
      const OneColumn fine = applied(p_, direction);
      error.update(-now / fine.dot(timesWeights(diagonal_, fine)), fine, 1);
      misfit = timesWeights(diagonal_, error);
    }
    return misfit;
  }

 private:
  const CrsMatrix& p_;
  OneColumn diagonal_;
  OneColumn jacobi_;
};

/// A function of one column as an operator.
Teuchos::RCP<Operator> columnByColumn(const Teuchos::RCP<const Map>& map,
                                      const std::function<OneColumn(const OneColumn&)>& function) {
  return Teuchos::rcp(new FunctionOperator(map, [function](const MultiVector& x, MultiVector& y) {
    for (std::size_t j = 0; j < x.getNumVectors(); ++j)
      y.getVectorNonConst(j)->assign(function(*x.getVector(j)));
  }));
}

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
  const OneColumn diagonal = freeDiagonal(a, fixed);
  const Misfit misfit(p, diagonal);
  OneColumn jacobi(diagonal, Teuchos::Copy);
  mapEntries(jacobi, [](int /*row*/, double d) { return d > 0 ? 1 / d : 0; });
  const auto precondition = columnByColumn(a.getRowMap(), [&](const OneColumn& load) {
    const OneColumn v = applied(preconditioner, load);
    // A cycle may blow the null space of a floating body up until rounding hides the energy.
    const bool isHidden =
        !(std::abs(v.dot(applied(a, v))) > kHiddenEnergy * v.dot(timesWeights(diagonal, v)));
    return isHidden ? timesWeights(jacobi, load) : v;
  });
  const auto energy = columnByColumn(a.getRowMap(), [&](const OneColumn& v) {
    OneColumn image = applied(a, v);
    if (const double product = v.dot(image); product < 0 && product < -kRounding * v.dot(misfit(v)))
      throw InputError("the matrix is indefinite, and μ needs an energy norm");
    return image;
  });
  OneColumn start(diagonal, Teuchos::Copy);
  mapEntries(start, [&](int row, double d) {
    return d > 0 ? noise(a.getRowMap()->getGlobalElement(row)) / std::sqrt(d) : 0;
  });
  const auto problem = Teuchos::rcp(
      new Eigenproblem(columnByColumn(a.getRowMap(), misfit), energy,
                       Teuchos::rcp(new MultiVector(applied(*precondition, misfit(start))))));
  problem->setPrec(precondition);
  problem->setHermitian(true);
  problem->setNEV(1);
  problem->setProblem();
  return largestEigenvalue(problem);
}

double gershgorinBound(const CrsMatrix& a, const std::vector<bool>& fixed) {
  OneColumn scale = freeDiagonal(a, fixed);
  mapEntries(scale, [](int /*row*/, double d) { return d > 0 ? 1 / std::sqrt(d) : 0; });
  MultiVector room;
  OneColumn sums(a.getRowMap());
  multiplySizes(deviceRowsOf(a), readColumn(onColumnMap(a, scale, room), 0).values,
                writeColumn(sums, 0).values);
  return std::max(1.0, timesWeights(scale, sums).normInf());
}

}  // namespace MueLuAMGe
