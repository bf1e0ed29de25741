#include "options/FactoryList.hpp"

#include <algorithm>
#include <set>

#include "options/Options.hpp"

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

void avoidKokkosFactories(Teuchos::ParameterList& list) {
  bool hasOurs = false;
  for (const Teuchos::ParameterList* factory : factoriesIn(list)) {
    const auto& name = factory->get<std::string>("factory");
    if (name.find("_kokkos") != std::string::npos) return;
    hasOurs |= findFactory(name) != nullptr;
  }
  if (hasOurs) list.sublist("Hierarchy").get("use kokkos refactor", false);
}

bool needsAssembledProlongators(Teuchos::ParameterList& list) {
  const std::set<std::string> needOnlyA{"TrilinosSmoother", "DirectSolver", "NoSmoother"};
  for (const Teuchos::ParameterList* factory : factoriesIn(list)) {
    const auto& name = factory->get<std::string>("factory");
    if (findFactory(name) == nullptr && needOnlyA.count(name) == 0) return true;
  }
  const Teuchos::ParameterList& hierarchy = list.sublist("Hierarchy");
  for (const auto& entry : hierarchy) {
    if (!entry.second.isList()) continue;
    const Teuchos::ParameterList& level = hierarchy.sublist(entry.first);
    const bool makesA = level.isType<std::string>("A") &&
                        list.sublist("Factories").isSublist(level.get<std::string>("A"));
    const bool storesNoR =
        level.isType<std::string>("R") && level.get<std::string>("R") == "NoFactory";
    if (!makesA || !storesNoR) return true;
  }
  return false;
}

}  // namespace MueLuAMGe
