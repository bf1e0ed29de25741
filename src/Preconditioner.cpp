#include "MueLuAMGe/Preconditioner.hpp"

#include <MueLu_HierarchyUtils.hpp>
#include <MueLu_ParameterListInterpreter.hpp>

#include "HierarchyOperator.hpp"
#include "MueLuAMGe/FactoryFactory.hpp"
#include "elements/TpetraBridge.hpp"
#include "factories/LevelState.hpp"
#include "options/FactoryList.hpp"

namespace MueLuAMGe {
namespace {

using Interpreter = MueLu::ParameterListInterpreter<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// Trilinos' messages open with a source location and the failed test, which tell users nothing.
std::string withoutThrowSite(const std::string& message) {
  const std::size_t test = message.find("Throw test that evaluated to true");
  const std::size_t text = message.find("\n\n", test);
  return test == std::string::npos || text == std::string::npos ? message
                                                                : message.substr(text + 2);
}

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

/// Moves the non-serialisable data out of the list, and applies what it says about the matrix.
Teuchos::ParameterList takeUserData(Teuchos::ParameterList& list) {
  Teuchos::ParameterList serial;
  Teuchos::ParameterList data;
  int equations = 0;
  if (list.isSublist("user data")) {
    Teuchos::ParameterList& user = list.sublist("user data");
    equations = user.get("number of equations", 0);
    user.remove("number of equations");
    for (const char* name : {"Nullspace", "Coordinates"}) {
      if (user.isType<RCP<MultiVector>>(name))
        user.set(name, wrap(user.get<RCP<MultiVector>>(name)));
    }
  }
  MueLu::ExtractNonSerializableData(list, serial, data);
  serial.remove("user data", false);
  list = serial.numParams() > 0 ? serial : methodParameters(methodNames().front());
  if (equations > 0 && isFactoryList(list)) list.sublist("Matrix").get("PDE equations", equations);
  if (equations > 0 && !isFactoryList(list)) list.get("number of equations", equations);
  return data;
}

SetupHints hintsFor(Teuchos::ParameterList& list) {
  if (!isFactoryList(list)) return {};
  checkHierarchyOptions(list);
  Teuchos::ParameterList hierarchy = list.sublist("Hierarchy");
  return {
      needsAssembledProlongators(list),
      hierarchy.get("max levels", MueLu::MasterList::getDefault<int>("max levels")),
      hierarchy.get("coarse: max size", MueLu::MasterList::getDefault<int>("coarse: max size"))};
}

}  // namespace

RCP<Preconditioner> createPreconditioner(const RCP<const CrsMatrix>& matrix,
                                         const Elements& elements,
                                         const Teuchos::ParameterList& parameters) {
  requireSquareMatrix(matrix);
  Teuchos::ParameterList list = parameters;
  Teuchos::ParameterList userData;
  SetupHints hints;
  RCP<Interpreter> interpreter;
  communicatorOf(*matrix->getRowMap()).together([&] {
    withPlainErrors([&] {
      userData = takeUserData(list);
      hints = hintsFor(list);
      interpreter = Teuchos::rcp(new Interpreter(list, matrix->getComm(), makeFactoryFactory()));
    });
  });

  const RCP<XHierarchy> hierarchy = interpreter->CreateHierarchy();
  hierarchy->setlib(Xpetra::UseTpetra);
  hierarchy->SetProcRankVerbose(matrix->getComm()->getRank());
  Level& finest = *hierarchy->GetLevel(0);
  withPlainErrors([&] {
    MueLu::HierarchyUtils<Scalar, LocalOrdinal, GlobalOrdinal,
                          Node>::AddNonSerializableDataToHierarchy(*interpreter, *hierarchy,
                                                                   userData);
    finest.Set("A", wrap(Teuchos::rcp_const_cast<CrsMatrix>(matrix)));
    finest.Set("Elements", Teuchos::rcpFromRef(elements));
    LevelState::of(finest).hints = hints;
    interpreter->SetupHierarchy(*hierarchy);
  });
  finest.Delete("Elements", MueLu::NoFactory::get());
  for (int level = 0; level < hierarchy->GetNumLevels(); ++level)
    LevelState::of(*hierarchy->GetLevel(level)).release();
  return Teuchos::rcp(
      new HierarchyOperator(hierarchy, isFactoryList(list) ? list.sublist("Hierarchy") : list));
}

}  // namespace MueLuAMGe
