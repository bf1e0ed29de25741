#pragma once

// MueLu's classes hide names such as Matrix behind private typedefs, so these have their own.

#include <MueLu_Factory.hpp>
#include <MueLu_Hierarchy.hpp>
#include <MueLu_Level.hpp>
#include <MueLu_Monitor.hpp>
#include <MueLu_SingleLevelFactoryBase.hpp>
#include <MueLu_SmootherBase.hpp>
#include <MueLu_TwoLevelFactoryBase.hpp>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

using MueLu::Level;
using Teuchos::RCP;

using XMap = Xpetra::Map<LocalOrdinal, GlobalOrdinal, Node>;
using XMatrix = Xpetra::Matrix<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XOperator = Xpetra::Operator<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XMultiVector = Xpetra::MultiVector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XHierarchy = MueLu::Hierarchy<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using AnySmoother = MueLu::SmootherBase<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using AnyFactory = RCP<const MueLu::FactoryBase>;

// Xpetra's wrappers around Tpetra's objects, put on and taken off.
RCP<XMatrix> wrap(const RCP<CrsMatrix>& matrix);
RCP<XMultiVector> wrap(const RCP<MultiVector>& vectors);
RCP<const XMap> wrap(const RCP<const Map>& map);
RCP<const CrsMatrix> unwrap(const RCP<XMatrix>& matrix);
RCP<const Map> unwrap(const RCP<const XMap>& map);
MultiVector& unwrap(const XMultiVector& vectors);

/// What the user or a factory has left on a level under no factory's name; null if nothing.
template <class Pointer>
Pointer findOn(Level& level, const std::string& name) {
  return level.IsAvailable(name) ? level.Get<Pointer>(name) : Pointer();
}

/// Prepares a level outside any hierarchy, on which to run one stock factory.
void startLoneLevel(Level& level, const RCP<XMatrix>& matrix);

}  // namespace MueLuAMGe
