#pragma once

#include "factories/MueLuTypes.hpp"
#include "plan/GivenSystem.hpp"

namespace MueLuAMGe {

/// A user's parameter list, checked, and parted from the data in it.
struct UserList {
  UserList() = default;
  /// For a matrix with these rows. Not collective.
  UserList(const Teuchos::ParameterList& parameters, const Map& rows);

  GivenSystem systemWith(const CrsMatrix& matrix) const;

  /// A factory list, or an easy one for stock MueLu.
  Teuchos::ParameterList list;
  Teuchos::ArrayRCP<LocalOrdinal> partition;  ///< the user's label of each element, if any
  Teuchos::ParameterList data;                ///< what cannot be written as XML
  /// The list was written for stock MueLu with coordinates. Without elements, we need them too.
  bool lacksCoordinates = false;
};

}  // namespace MueLuAMGe
