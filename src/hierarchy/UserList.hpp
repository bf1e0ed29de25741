#pragma once

#include "factories/MueLuTypes.hpp"
#include "plan/GivenSystem.hpp"

namespace MueLuAMGe {

using RowImport = Tpetra::Import<LocalOrdinal, GlobalOrdinal, Node>;

/// A user's parameter list, checked, and parted from the data in it.
struct UserList {
  UserList() = default;
  /// For a matrix with these rows. Not collective.
  UserList(const Teuchos::ParameterList& parameters, const Map& rows);

  GivenSystem systemWith(const CrsMatrix& matrix) const;

  /// Whether the data are no more than a null space and coordinates that fit the rows. Collective.
  bool isMovable(const CrsMatrix& matrix) const;
  /// With those on the target of the import. Collective.
  UserList moved(const CrsMatrix& matrix, const RowImport& import) const;

  /// A factory list, or an easy one for stock MueLu.
  Teuchos::ParameterList list;
  Teuchos::ArrayRCP<LocalOrdinal> partition;  ///< the user's label of each element, if any
  Teuchos::ParameterList data;                ///< what cannot be written as XML
  /// The list was written for stock MueLu with coordinates. Without elements, we need them too.
  bool lacksCoordinates = false;
};

}  // namespace MueLuAMGe
