#include "MueLuAMGe/Upscaling.hpp"

#include <TpetraExt_MatrixMatrix.hpp>

#include "factories/Inputs.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/Fallbacks.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe {
namespace {

/// The user's method or the default, with every P assembled, so that it is in double precision.
Teuchos::ParameterList withAssembledP(const Teuchos::ParameterList& given) {
  Teuchos::ParameterList list = given;
  if (choosesNothing(given)) list.setParameters(upscalingParameters());
  for (const char* name : {kAutomatic, kMovesRows}) setOption(list, name, "false");
  if (namesOurMethod(list)) list.set("assemble P", true).set(kPlainAggregates, false);
  for (Teuchos::ParameterList* factory : factoriesIn(list)) {
    factory->remove(kDomains, false);  // a model has no smoother to make up for modes
    factory->remove(kPlainAggregates, false);
    const FactoryDescription* ours = findFactory(factory->get<std::string>("factory"));
    if (ours != nullptr && findOption(ours->options, "assemble P") != nullptr)
      factory->set("assemble P", true);
  }
  return list;
}

/// √(xᵀ M x), with the identity for a null M.
double normIn(const RCP<const CrsMatrix>& weights, const OneColumn& given) {
  constexpr double kRounding = 1e-6;
  OneColumn x(given, Teuchos::Copy);
  const double unit = divideByUnit(x);
  if (weights.is_null()) return unit * x.norm2();
  const double square = x.dot(applied(*weights, x));
  if (square < 0 && square < -kRounding * x.dot(timesWeights(diagonalOf(*weights), x))) {
    throw InputError(
        "the matrix or the mass matrix is not positive semidefinite, and so gives no norm; mend "
        "it, or do without the errors");
  }
  return unit * std::sqrt(std::max(0.0, square));
}

/// Whether the method solves a level's system, preconditioned by the levels from there down.
bool solveOnLevel(XHierarchy& hierarchy, int level, KrylovMethod method, const OneColumn& b,
                  OneColumn& x, SolveLimits limits) {
  const RCP<const CrsMatrix> matrix = unwrap(hierarchy.GetLevel(level)->Get<RCP<XMatrix>>("A"));
  const FunctionOperator cycle(matrix->getRowMap(), [&](MultiVector load, MultiVector& y) {
    y.putScalar(0);
    hierarchy.Iterate(*wrap(Teuchos::rcpFromRef(load)), *wrap(Teuchos::rcpFromRef(y)), 1, true,
                      level);
  });
  const RowScales rows(*matrix);
  const auto solvesWith = [&](const Operator& iterated) {
    // Enough where rounding, and not the limit, ends the iteration.
    constexpr double kMargin = 100;
    constexpr double kAlwaysEnough = 1e-6;
    Refinement refinement(rows, b, limits.tolerance);
    refinement.improve(belosPass(method, iterated, cycle), limits.maxIterations);
    const double enough = std::max(kMargin * limits.tolerance, kAlwaysEnough);
    return refinement.finish(x).converged || (refinement.iterations() < limits.maxIterations &&
                                              refinement.residual() < std::min(enough, 1.0));
  };
  if (solvesWith(*matrix)) return true;
  // Overlapping functions may nearly depend on each other, and CG then breaks down on rounding
  // errors. It gets a second try with the diagonal of the coarse matrix raised by this share.
  constexpr double kDependenceShift = 1e-12;
  const OneColumn diagonal = diagonalOf(*matrix);
  const FunctionOperator raised(matrix->getRowMap(), [&](const MultiVector& in, MultiVector& out) {
    matrix->apply(in, out);
    out.elementWiseMultiply(kDependenceShift, diagonal, in, 1);
  });
  return level > 0 && solvesWith(raised);
}

}  // namespace

struct CoarseModel::Levels {
  RCP<const CrsMatrix> get(const std::string& name, int number) const {
    return unwrap(method->GetHierarchy()->GetLevel(number)->Get<RCP<XMatrix>>(name));
  }

  void requireFineRows(const MultiVector& vectors, const std::string& name) const {
    if (!vectors.getMap()->isSameAs(*fine->getRowMap()))
      throw InputError("the " + name + " are not on the row map of the matrix; import them to it");
  }

  /// The solution on the rows that fix their unknown, and zero elsewhere.
  RCP<MultiVector> fixedValues(const MultiVector& loads) const {
    requireFineRows(loads, "loads");
    auto values = Teuchos::rcp(new MultiVector(loads.getMap(), loads.getNumVectors()));
    for (std::size_t j = 0; j < loads.getNumVectors(); ++j)
      values->getVectorNonConst(j)->assign(rows.fixedValues(*loads.getVector(j)));
    return values;
  }

  /// b - A x for that x.
  RCP<MultiVector> freeLoads(const MultiVector& loads) const {
    RCP<MultiVector> rest = fixedValues(loads);
    for (std::size_t j = 0; j < loads.getNumVectors(); ++j)
      rest->getVectorNonConst(j)->assign(rows.freeLoad(*loads.getVector(j), *rest->getVector(j)));
    return rest;
  }

  RCP<MultiVector> solveOn(int number, const MultiVector& loads, SolveLimits limits) const {
    const RCP<const CrsMatrix> matrix = get("A", number);
    auto x = Teuchos::rcp(new MultiVector(matrix->getRowMap(), loads.getNumVectors()));
    for (std::size_t j = 0; j < loads.getNumVectors(); ++j) {
      if (!solveOnLevel(*method->GetHierarchy(), number, krylov, *loads.getVector(j),
                        *x->getVectorNonConst(j), limits)) {
        throw NotConverged(nameOf(krylov) + " did not solve load " + std::to_string(j) +
                           " on level " + std::to_string(number) +
                           "; allow more iterations, or check that the matrix is definite, or the "
                           "load of a floating body balanced");
      }
    }
    return x;
  }

  int level;
  RCP<const CrsMatrix> fine;
  RCP<const CrsMatrix> mass;
  RCP<Preconditioner> method;
  RowScales rows;
  KrylovMethod krylov;
};

Teuchos::ParameterList upscalingParameters() {
  Teuchos::ParameterList list = methodParameters("spectral");
  setOption(list, "spectral: threshold", "0.25");  // takes in the linear functions
  setOption(list, "spectral: coarse threshold", "0.5");
  setOption(list, "spectral: threshold growth", "1.4");
  setOption(list, "spectral: max complexity", "8");
  // A model keeps what its thresholds ask for, whatever a smoother could do in its place.
  setOption(list, "spectral: complexity limit", "1000");
  setOption(list, "agglomeration: sample spectra", "false");
  setOption(list, "agglomeration: join threshold", "0.6");
  return list;
}

CoarseModel::CoarseModel(const RCP<const CrsMatrix>& matrix, const Elements& elements, int level,
                         const Teuchos::ParameterList& parameters,
                         const RCP<const CrsMatrix>& mass) {
  if (matrix.is_null()) throw InputError("the matrix is null; pass the assembled matrix");
  if (level < 1) throw InputError("the level of a coarse model counts from 1; 0 is the fine one");
  const Communicator comm = communicatorOf(*matrix->getRowMap());
  Teuchos::ParameterList list = withAssembledP(parameters);
  if (isForNormalEquations(list))
    throw InputError(
        "a coarse level of the normal equations is no model of the system; set \"system: "
        "equations\" to source");
  if (!mass.is_null()) {
    if (!mass->isFillComplete() || !mass->getRowMap()->isSameAs(*matrix->getRowMap()) ||
        !mass->getDomainMap()->isSameAs(*matrix->getRowMap()))
      throw InputError("the mass matrix must be fill-complete on the row map of the matrix");
    const auto diagonal = Teuchos::rcp(new OneColumn(diagonalOf(*mass)));
    list.sublist("user data").set("Mdiag", RCP<MultiVector>(diagonal));
  }

  RCP<Preconditioner> method = createPreconditioner(matrix, elements, list);
  const auto depth = [&] { return method->GetHierarchy()->GetGlobalNumLevels() - 1; };
  if (depth() < level) {
    Teuchos::ParameterList& options = isFactoryList(list) ? list.sublist("Hierarchy") : list;
    options.set("coarse: max size", 1).set("max levels", std::min(level, 99) + 1);
    method = Teuchos::null;
    method = createPreconditioner(matrix, elements, list);
  }
  if (depth() < level) {
    throw InputError("the method has no level " + std::to_string(level) + "; its coarsest is " +
                     std::to_string(depth()));
  }
  XHierarchy& hierarchy = *method->GetHierarchy();
  for (int number = 1; number <= level; ++number) {
    if (comm.any(number >= hierarchy.GetNumLevels() ||
                 hierarchy.GetLevel(number)->IsAvailable("Importer")))
      throw InputError("a coarse model cannot follow MueLu's repartitioning; turn that off");
  }
  const RowScales rows(*matrix);
  const KrylovMethod krylov = chooseMethod(KrylovMethod::automatic, rows.isSymmetric(), false);
  levels_ = std::make_shared<Levels>(Levels{level, matrix, mass, method, rows, krylov});
}

RCP<const CrsMatrix> CoarseModel::matrix() const { return levels_->get("A", levels_->level); }

RCP<const CrsMatrix> CoarseModel::interpolation() const {
  RCP<const CrsMatrix> all = levels_->get("P", 1);
  for (int number = 2; number <= levels_->level; ++number) {
    const auto product = Teuchos::rcp(new CrsMatrix(all->getRowMap(), 0));
    Tpetra::MatrixMatrix::Multiply(*all, false, *levels_->get("P", number), false, *product);
    all = product;
  }
  return all;
}

RCP<MultiVector> CoarseModel::coarseLoads(const MultiVector& loads) const {
  RCP<MultiVector> b = levels_->freeLoads(loads);
  for (int number = 1; number <= levels_->level; ++number) {
    const RCP<const CrsMatrix> p = levels_->get("P", number);
    const auto coarser = Teuchos::rcp(new MultiVector(p->getDomainMap(), b->getNumVectors()));
    p->apply(*b, *coarser, Teuchos::TRANS);
    b = coarser;
  }
  return b;
}

RCP<MultiVector> CoarseModel::solve(const MultiVector& loads, SolveLimits limits) const {
  RCP<MultiVector> x = levels_->solveOn(levels_->level, *coarseLoads(loads), limits);
  for (int number = levels_->level; number > 0; --number) {
    const RCP<const CrsMatrix> p = levels_->get("P", number);
    const auto finer = Teuchos::rcp(new MultiVector(p->getRangeMap(), x->getNumVectors()));
    p->apply(*x, *finer);
    x = finer;
  }
  x->update(1, *levels_->fixedValues(loads), 1);
  return x;
}

std::vector<UpscalingError> CoarseModel::errors(const MultiVector& loads,
                                                const MultiVector& upscaled,
                                                SolveLimits limits) const {
  levels_->requireFineRows(upscaled, "upscaled solutions");
  if (upscaled.getNumVectors() != loads.getNumVectors())
    throw InputError("there are not as many upscaled solutions as loads; give one for each");
  const RCP<MultiVector> exact = levels_->solveOn(0, *levels_->freeLoads(loads), limits);
  exact->update(1, *levels_->fixedValues(loads), 1);
  const auto over = [](double error, double size) { return error == 0 ? 0 : error / size; };
  std::vector<UpscalingError> errors;
  for (std::size_t j = 0; j < loads.getNumVectors(); ++j) {
    const RCP<const OneColumn> u = exact->getVector(j);
    OneColumn difference(*upscaled.getVector(j), Teuchos::Copy);
    difference.update(-1, *u, 1);
    const double l2 = normIn(levels_->mass, difference);
    const double energy = normIn(levels_->fine, difference);
    errors.push_back(
        {l2, energy, over(l2, normIn(levels_->mass, *u)), over(energy, normIn(levels_->fine, *u))});
  }
  return errors;
}

Report CoarseModel::report() const { return MueLuAMGe::report(*levels_->method); }

}  // namespace MueLuAMGe
