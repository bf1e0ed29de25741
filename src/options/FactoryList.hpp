#pragma once

// Reading MueLu's factory-list form of a parameter list.

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

namespace MueLuAMGe {

inline bool isFactoryList(const Teuchos::ParameterList& list) {
  return list.isSublist("Hierarchy");
}

/// The sublists, at any depth, that define a factory.
std::vector<Teuchos::ParameterList*> factoriesIn(Teuchos::ParameterList& list);

/// Gives the options of "Hierarchy" their types, and refuses unknown ones, which MueLu ignores.
void checkHierarchyOptions(Teuchos::ParameterList& list);

/// Whether some stock factory, named or default, may ask for P as a matrix.
bool needsAssembledProlongators(Teuchos::ParameterList& list);

/// Whether the list holds nothing but "user data", and so leaves the method to the default.
bool choosesNothing(const Teuchos::ParameterList& list);

}  // namespace MueLuAMGe
