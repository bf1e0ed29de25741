#include "options/FactoryList.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {

std::vector<Teuchos::ParameterList*> factoriesIn(Teuchos::ParameterList& list) {
  std::vector<Teuchos::ParameterList*> found;
  if (list.isType<std::string>("factory")) found.push_back(&list);
  for (const auto& entry : list) {
    if (!entry.second.isList()) continue;
    const auto nested = factoriesIn(list.sublist(entry.first));
    found.insert(found.end(), nested.begin(), nested.end());
  }
  return found;
}

std::vector<Teuchos::ParameterList*> factoriesIn(Teuchos::ParameterList& list,
                                                 const std::string& factory) {
  std::vector<Teuchos::ParameterList*> found;
  for (Teuchos::ParameterList* definition : factoriesIn(list)) {
    if (findFactory(definition->get<std::string>("factory")) == findFactory(factory))
      found.push_back(definition);
  }
  return found;
}

bool usesElements(Teuchos::ParameterList list) {
  return !factoriesIn(list, kAgglomerationFactory).empty() ||
         !factoriesIn(list, "SpectralAggregationFactory").empty();
}

bool choosesNothing(const Teuchos::ParameterList& list) {
  return list.numParams() == (list.isSublist("user data") ? 1 : 0);
}

void checkHierarchyOptions(Teuchos::ParameterList& list) {
  std::vector<std::string> valid{"repartition: rebalance P and R",
                                 "fuse prolongation and update",
                                 "number of vectors",
                                 "coarse grid correction scaling factor",
                                 "output filename",
                                 "dependencyOutputLevel",
                                 "reuse",
                                 "use kokkos refactor"};
  for (const Option& option : hierarchyOptions()) valid.push_back(option.name);
  Teuchos::ParameterList& hierarchy = list.sublist("Hierarchy");
  for (const auto& entry : Teuchos::ParameterList(hierarchy)) {
    if (const Option* option = findOption(hierarchyOptions(), entry.first)) {
      hierarchy.setEntry(entry.first, option->check(entry.second));
    } else if (!entry.second.isList() && std::count(valid.begin(), valid.end(), entry.first) == 0) {
      refuseName("option", entry.first, valid, "in \"Hierarchy\"");
    }
  }
}

}  // namespace MueLuAMGe
