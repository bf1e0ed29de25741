#pragma once

// Reading MueLu's factory-list form of a parameter list.

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

#include "options/Options.hpp"

namespace MueLuAMGe {

inline bool isFactoryList(const Teuchos::ParameterList& list) {
  return list.isSublist("Hierarchy");
}

/// The sublists, at any depth, that define a factory.
std::vector<Teuchos::ParameterList*> factoriesIn(Teuchos::ParameterList& list);

/// The value of an option in the list's first factory of that name; `absent` if there is none.
template <class T>
T optionIn(Teuchos::ParameterList list, const std::string& factory, const std::string& name,
           T absent) {
  const Option& option = *findOption(findFactory(factory)->options, name);
  for (const Teuchos::ParameterList* found : factoriesIn(list)) {
    if (found->get<std::string>("factory") != factory) continue;
    return Teuchos::getValue<T>(found->isParameter(name) ? option.check(found->getEntry(name))
                                                         : option.fallbackEntry());
  }
  return absent;
}

/// Whether the list names the factory that all those begin with which read elements.
inline bool usesElements(const Teuchos::ParameterList& list) {
  return !optionIn<std::string>(list, "ElementAgglomerationFactory", "agglomeration: method", "")
              .empty();
}

/// Gives the options of "Hierarchy" their types, and refuses unknown ones, which MueLu ignores.
void checkHierarchyOptions(Teuchos::ParameterList& list);

/// On threads, MueLu fills the gaps in a list with the Kokkos forms of its factories, whose data
/// have other types. Unless the list asks for those, this keeps them from meeting ours.
void avoidKokkosFactories(Teuchos::ParameterList& list);

/// Whether some stock factory, named or default, may ask for P as a matrix.
bool needsAssembledProlongators(Teuchos::ParameterList& list);

/// Whether the list holds nothing but "user data", and so leaves the method to the default.
bool choosesNothing(const Teuchos::ParameterList& list);

}  // namespace MueLuAMGe
