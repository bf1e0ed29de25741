#include "hierarchy/UserList.hpp"

#include <MueLu_Utilities.hpp>

#include "MueLuAMGe/Methods.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/Wiring.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

/// Moves the user's label of each element out of the list, which MueLu would not pass on.
Teuchos::ArrayRCP<LocalOrdinal> takeElementPartition(Teuchos::ParameterList& list) {
  using Labels = Teuchos::ArrayRCP<LocalOrdinal>;
  const std::string name = kElementPartition;
  if (!list.isSublist("user data") || !list.sublist("user data").isParameter(name)) return {};
  Teuchos::ParameterList& user = list.sublist("user data");
  if (!user.isType<Labels>(name))
    throw InputError("the \"Element partition\" must be a Teuchos::ArrayRCP<int>");
  Labels labels = user.get<Labels>(name);
  user.remove(name);
  return labels;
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
    if (user.isType<RCP<MultiVector>>("Mdiag"))
      user.set("Mdiag", wrap(user.get<RCP<MultiVector>>("Mdiag"))->getVectorNonConst(0));
  }
  MueLu::ExtractNonSerializableData(list, serial, data);
  serial.remove("user data", false);
  list = choosesNothing(serial) ? methodParameters(methodNames().front()) : serial;
  if (equations > 0 && isFactoryList(list)) list.sublist("Matrix").get("PDE equations", equations);
  if (equations > 0 && !isFactoryList(list)) list.get("number of equations", equations);
  return data;
}

int unknownsPerNodeIn(Teuchos::ParameterList list) {
  return isFactoryList(list) ? list.sublist("Matrix").get("PDE equations", 1)
                             : list.get("number of equations", 1);
}

/// MueLu takes the finest level's data from either sublist.
RCP<const MultiVector> vectorsIn(const Teuchos::ParameterList& data, const char* name) {
  for (const char* place : {"user data", "level 0"}) {
    if (!data.isSublist(place) || !data.sublist(place).isType<RCP<XMultiVector>>(name)) continue;
    if (const auto& given = data.sublist(place).get<RCP<XMultiVector>>(name); !given.is_null())
      return Teuchos::rcp(new MultiVector(unwrap(*given)));
  }
  return Teuchos::null;
}

}  // namespace

UserList::UserList(const Teuchos::ParameterList& parameters, const Map& rows)
    : list(parameters), partition(takeElementPartition(list)), data(takeUserData(list)) {
  // MueLu would read past the end of the coordinates, or fail on some ranks only.
  const RCP<const MultiVector> coordinates = vectorsIn(data, "Coordinates");
  if (const int equations = unknownsPerNodeIn(list);
      equations > 1 && !coordinates.is_null() &&
      coordinates->getLocalLength() * equations < localSize(rows)) {
    throw InputError("there are too few coordinates for " + std::to_string(equations) +
                     " unknowns to a node; mend the list's \"number of equations\"");
  }
  const bool wasNamed = namesOurMethod(list);
  nameDefaultMethod(list);
  lacksCoordinates =
      !wasNamed && namesOurMethod(list) && coordinates.is_null() &&
      Teuchos::ParameterList(list).get("aggregation: drop scheme", "") == "distance laplacian";
  if (!isFactoryList(list)) checkEasyOptions(list);
  if (namesOurMethod(list)) list = translateEasyList(list);
  if (!isFactoryList(list)) {
    for (const char* ours : {kAutomatic, kMovesRows}) list.remove(ours, false);
    return;
  }
  checkHierarchyOptions(list);
  completeWiring(list);
}

GivenSystem UserList::systemWith(const CrsMatrix& matrix) const {
  return {matrix, unknownsPerNodeIn(list), vectorsIn(data, "Nullspace"),
          vectorsIn(data, "Coordinates")};
}

bool UserList::isMovable(const CrsMatrix& matrix) const {
  const GivenSystem given = systemWith(matrix);
  const Map& rows = *matrix.getRowMap();
  int others = static_cast<int>(given.nullspace.is_null()) + given.coordinates.is_null() - 2;
  for (const auto& place : data)
    others += place.second.isList() ? data.sublist(place.first).numParams() : 1;
  return !communicatorOf(rows).any(others > 0) && given.rowsPerPoint() > 0 &&
         (given.nullspace.is_null() || given.nullspace->getMap()->isSameAs(rows));
}

UserList UserList::moved(const CrsMatrix& matrix, const RowImport& import) const {
  const GivenSystem given = systemWith(matrix);
  UserList result = *this;
  result.data = Teuchos::ParameterList();
  const auto put = [&](const char* name, const MultiVector& onRows) {
    const auto target =
        Teuchos::rcp(new MultiVector(import.getTargetMap(), onRows.getNumVectors()));
    target->doImport(onRows, import, Tpetra::INSERT);
    result.data.sublist("user data").set(name, wrap(target));
  };
  if (!given.nullspace.is_null()) put("Nullspace", *given.nullspace);
  if (given.coordinates.is_null()) return result;
  const int each = given.rowsPerPoint();
  MultiVector onRows(matrix.getRowMap(), given.coordinates->getNumVectors());
  for (std::size_t axis = 0; axis < onRows.getNumVectors(); ++axis) {
    const auto from = given.coordinates->getData(axis);
    const auto to = onRows.getDataNonConst(axis);
    for (int row = 0; row < to.size(); ++row) to[row] = from[row / each];
  }
  put("Coordinates", onRows);
  return result;
}

}  // namespace MueLuAMGe
