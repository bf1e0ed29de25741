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

/// Those that define one of ours, under whichever of its names.
std::vector<Teuchos::ParameterList*> factoriesIn(Teuchos::ParameterList& list,
                                                 const std::string& factory);

/// The value of an option in a definition of one of our factories.
template <class T>
T optionOf(const Teuchos::ParameterList& definition, const std::string& name) {
  const Option& option =
      *findOption(findFactory(definition.get<std::string>("factory"))->options, name);
  return Teuchos::getValue<T>(definition.isParameter(name) ? option.check(definition.getEntry(name))
                                                           : option.fallbackEntry());
}

/// The same in the list's first factory of that name; `absent` if there is none.
template <class T>
T optionIn(Teuchos::ParameterList list, const std::string& factory, const std::string& name,
           T absent) {
  const auto found = factoriesIn(list, factory);
  return found.empty() ? absent : optionOf<T>(*found.front(), name);
}

/// Whether the list names a factory that poses local problems on elements.
bool usesElements(Teuchos::ParameterList list);

/// Gives the options of "Hierarchy" their types, and refuses unknown ones, which MueLu ignores.
void checkHierarchyOptions(Teuchos::ParameterList& list);

/// Whether the list holds nothing but "user data", and so leaves the method to the default.
bool choosesNothing(const Teuchos::ParameterList& list);

}  // namespace MueLuAMGe
