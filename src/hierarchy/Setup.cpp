#include "hierarchy/Setup.hpp"

#include <MueLu_HierarchyUtils.hpp>
#include <MueLu_ParameterListInterpreter.hpp>

#include "MueLuAMGe/FactoryFactory.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/level/PreparedMatrix.hpp"
#include "hierarchy/UnassembledMatrix.hpp"
#include "options/FactoryList.hpp"
#include "options/NodeBlockOptions.hpp"
#include "options/TrilinosMessage.hpp"
#include "options/Wiring.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

template <class Work>
void withPlainErrors(const Work& work) {
  try {
    work();
  } catch (const InputError&) {
    throw;
  } catch (const std::logic_error& error) {
    throw InputError("MueLu refused the set-up: " + withoutThrowSite(error.what()));
  } catch (const std::runtime_error& error) {
    throw InputError("MueLu failed in the set-up: " + withoutThrowSite(error.what()));
  }
}

/// MueLu knows no K-cycle. It sets the same levels up as for a V-cycle, and our operator runs them.
Teuchos::ParameterList withStockCycle(Teuchos::ParameterList list) {
  Teuchos::ParameterList& options = isFactoryList(list) ? list.sublist("Hierarchy") : list;
  if (options.isType<std::string>("cycle type") && options.get<std::string>("cycle type") == "K") {
    options.set("cycle type", "V");
    if (isFactoryList(list)) options.set(kKCycle, true);
  }
  return list;
}

/// Frees what no factory has taken, as below a stock solver, and what refers to this set-up.
void dropGroundwork(Level& level) {
  if (level.GetLevelID() > 0) dropInheritance(level);
  const auto matrix = Teuchos::rcp_dynamic_cast<PreparedMatrix>(level.Get<RCP<XOperator>>("A"));
  if (matrix.is_null()) return;
  matrix->work = {{}, {}, {}, std::move(matrix->work.dispersion)};
  if (!matrix->entriesLeftOut) return;
  level.Set<RCP<XOperator>>("A", Teuchos::rcp(new UnassembledMatrix(
                                     *matrix, Teuchos::rcp_dynamic_cast<CorrectingSmoother>(
                                                  smootherOf(level, "PreSmoother"), true))));
  level.RemoveKeepFlag("A", MueLu::NoFactory::get(), MueLu::UserData);  // or a reuse would keep it
}

}  // namespace

void requireSquareMatrix(const RCP<const CrsMatrix>& matrix) {
  if (matrix.is_null()) throw InputError("the matrix is null; pass the assembled matrix");
  if (!matrix->isFillComplete())
    throw InputError("the matrix is still being filled; call fillComplete() first");
  if (matrix->getGlobalNumRows() == 0)
    throw InputError("the matrix has no rows; there is nothing to solve");
  if (!matrix->getRowMap()->isSameAs(*matrix->getDomainMap()) ||
      !matrix->getRowMap()->isSameAs(*matrix->getRangeMap())) {
    throw InputError(
        "the matrix's row, domain and range maps differ; export it to one map without overlap");
  }
}

Setup::Setup(const Teuchos::ParameterList& parameters, const RCP<const CrsMatrix>& matrix) {
  requireSquareMatrix(matrix);
  rowMap_ = matrix->getRowMap();
  communicatorOf(*rowMap_).together(
      [&] { withPlainErrors([&] { user_ = UserList(parameters, *rowMap_); }); });
  if (isFactoryList(user_.list))
    rules_ = settleHierarchy(user_.list, sizeOf(*matrix).nonzeros / matrix->getComm()->getSize());
}

Setup Setup::forLevelsOfItsOwn() const {
  Setup copy = *this;
  copy.keeper_ = Teuchos::null;
  copy.user_.list.sublist("Hierarchy")
      .set(kAutomatic, false)
      .set(kMovesRows, false)
      .set("reuse: type", "none");
  for (Teuchos::ParameterList* factory : factoriesIn(copy.user_.list))
    factory->remove(kPlainAggregates, false);
  copy.rules_ = settleHierarchy(copy.user_.list, 0);
  return copy;
}

const Teuchos::ParameterList& Setup::cycleOptions() const {
  return rules_ ? user_.list.sublist("Hierarchy") : user_.list;
}

Setup::Decisions Setup::decide(const GivenSystem& given, const Elements& elements,
                               PlanningWork& work) const {
  if (user_.lacksCoordinates && !communicatorOf(*rowMap_).any(elements.size() > 0)) {
    throw InputError(
        "the list drops by distance, so its options need the coordinates; give them as "
        "\"Coordinates\" in \"user data\", or by --coordinates, or give the elements");
  }
  if (!rules_) return {{}, user_.list, {}};
  const Plan plan = makePlan(given, elements, user_.list, work);
  return {plan, withStockCycle(withPlan(user_.list, plan)), plan.stop};
}

RCP<XHierarchy> Setup::run(const RCP<const CrsMatrix>& matrix, const Elements& elements) {
  requireSquareMatrix(matrix);
  if (!matrix->getRowMap()->isSameAs(*rowMap_)) {
    throw InputError(
        "the matrix has other rows than the one that the preconditioner was made for; create a new "
        "one");
  }
  RCP<XHierarchy> hierarchy = std::exchange(reusedByMueLu_, Teuchos::null);  // a failure ruins it
  withPlainErrors([&] {
    if (hierarchy.is_null()) {
      hierarchy = build(matrix, elements);
      return;
    }
    const RCP<XMatrix> wrapped = wrap(Teuchos::rcp_const_cast<CrsMatrix>(matrix));
    wrapped->SetFixedBlockSize(hierarchy->GetLevel(0)->Get<RCP<XMatrix>>("A")->GetFixedBlockSize());
    hierarchy->GetLevel(0)->Set("A", wrapped);
    hierarchy->SetupRe();
  });
  if (!rules_ && user_.list.isType<std::string>("reuse: type") &&
      user_.list.get<std::string>("reuse: type") != "none") {
    reusedByMueLu_ = hierarchy;
  }
  return hierarchy;
}

RCP<XHierarchy> Setup::build(RCP<const CrsMatrix> matrix, const Elements& elements) {
  const Communicator comm = communicatorOf(*rowMap_);
  UserList user = user_;
  GivenSystem given = user.systemWith(*matrix);
  given.isMovable = comm.size() > 1 && rules_ && user.isMovable(*matrix);
  PlanningWork work;
  // Kept bases belong to the last plan. Their interpreter ends the levels where it did before.
  Decisions decisions = keepsBases() ? decisions_ : decide(given, elements, work);
  if (const RCP<const Map> rows = decisions.plan.rows; !rows.is_null()) {
    const RowImport import(rowMap_, rows);
    user = user.moved(*matrix, import);
    matrix = Tpetra::importAndFillCompleteCrsMatrix(matrix, import, rows, rows);
    if (!keepsBases()) decisions = decide(user.systemWith(*matrix), elements, work);
    decisions.plan.rows = rows;
  }
  const auto finestMatrix =
      Teuchos::rcp(new PreparedMatrix(Teuchos::rcp_const_cast<CrsMatrix>(matrix)));
  static_cast<PlanningWork&>(finestMatrix->work) = std::move(work);
  RCP<Interpreter> interpreter = keeper_;
  if (interpreter.is_null()) {
    Teuchos::ParameterList list = withStockCycle(decisions.list);
    comm.together([&] {
      withPlainErrors([&] {
        interpreter = Teuchos::rcp(new Interpreter(list, matrix->getComm(), makeFactoryFactory()));
      });
    });
  }

  const RCP<XHierarchy> hierarchy = interpreter->CreateHierarchy();
  hierarchy->setlib(Xpetra::UseTpetra);
  hierarchy->SetProcRankVerbose(comm.rank());
  const auto addData = [&](const UserList& from) {
    MueLu::HierarchyUtils<Scalar, LocalOrdinal, GlobalOrdinal,
                          Node>::AddNonSerializableDataToHierarchy(*interpreter, *hierarchy,
                                                                   from.data);
  };
  addData(user);
  if (rules_ && !keepsBases()) {
    StopOptions stop = rules_->stop;
    if (const auto& sample = decisions.plan.sample)
      stop.lossBelow = lossBelowFirstCoarseLevel(sizeOf(*matrix), *sample);
    if (decisions.plan.isPlain)
      stop.lossBelow = Tuning::Cost::kLossBelowPlain * costOfPlainProblem(sizeOf(*matrix)).seconds;
    finestMatrix->work.earlyEnd = {stop,
                                   [&](const Stop& why, std::size_t rows) {
                                     decisions.stop = why;
                                     hierarchy->SetMaxCoarseSize(rows);
                                   },
                                   needsOnlyOurCycle(decisions.list)};
  }
  Level& finest = *hierarchy->GetLevel(0);
  finest.Set("A", RCP<XMatrix>(finestMatrix));
  if (!user_.partition.is_null()) finest.Set(kElementPartition, user_.partition);
  // The reference is weak, so that a set-up by MueLu alone finds that the elements are gone.
  const RCP<const Elements> lent = Teuchos::rcpFromRef(elements);
  finest.Set(kElements, lent.create_weak());
  interpreter->SetupHierarchy(*hierarchy);
  if (!decisions.plan.rows.is_null()) addData(user_);  // MueLu's own reuse is on the user's rows

  for (int level = 0; level < hierarchy->GetNumLevels(); ++level)
    dropGroundwork(*hierarchy->GetLevel(level));
  const bool givesElementsToLevels =
      hierarchy->GetGlobalNumLevels() > 1 && comm.any(elements.size() > 0);
  if (!givesElementsToLevels || !usesElements(user_.list))
    finest.Set(kElements, RCP<const Elements>());
  recordOf(finest).ignoresElements = givesElementsToLevels && !usesElements(user_.list);
  if (rules_ &&
      NodeBlockOptions(decisions.list).values().get<std::string>("hierarchy: reuse") != "none")
    keeper_ = interpreter;
  decisions_ = std::move(decisions);
  return hierarchy;
}

Teuchos::ParameterList plannedParameters(const RCP<const CrsMatrix>& matrix,
                                         const Elements& elements,
                                         const Teuchos::ParameterList& parameters) {
  PlanningWork unused;
  const Setup setup(parameters, matrix);
  return setup.decide(setup.user().systemWith(*matrix), elements, unused).list;
}

}  // namespace MueLuAMGe
