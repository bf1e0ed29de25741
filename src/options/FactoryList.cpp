#include "options/FactoryList.hpp"

#include <algorithm>
#include <set>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

/// MueLu takes a factory's bare name for a definition without options.
void spellOutBareNames(Teuchos::ParameterList& list, const Teuchos::ParameterList& defined) {
  for (const auto& entry : Teuchos::ParameterList(list)) {
    if (entry.second.isList()) spellOutBareNames(list.sublist(entry.first), defined);
    if (entry.first == "factory" || !entry.second.isType<std::string>()) continue;
    const auto& name = Teuchos::getValue<std::string>(entry.second);
    if (findFactory(name) != nullptr && !defined.isParameter(name))
      list.setEntry(entry.first,
                    Teuchos::ParameterEntry(Teuchos::ParameterList().set("factory", name)));
  }
}

/// On threads the defaults are the Kokkos forms of MueLu's factories, whose data have other types.
void avoidKokkosFactories(Teuchos::ParameterList& list) {
  bool hasOurs = false;
  for (const Teuchos::ParameterList* factory : factoriesIn(list)) {
    const auto& name = factory->get<std::string>("factory");
    if (name.find("_kokkos") != std::string::npos) return;
    hasOurs |= findFactory(name) != nullptr;
  }
  if (hasOurs) list.sublist("Hierarchy").get("use kokkos refactor", false);
}

/// A TentativePFactory takes its coarse map and null space from default factories. Unless they are
/// told, those belong to MueLu's own aggregates, and do not fit ours.
void shareOurAggregates(Teuchos::ParameterList& list) {
  if (!list.isSublist("Factories")) return;
  const Teuchos::ParameterList& defined = list.sublist("Factories");
  const auto textIn = [&](const std::string& name, const char* key) {
    return defined.isSublist(name) && defined.sublist(name).isType<std::string>(key)
               ? defined.sublist(name).get<std::string>(key)
               : std::string();
  };
  Teuchos::ParameterList& hierarchy = list.sublist("Hierarchy");
  for (const auto& entry : defined) {
    const std::string& tentative = entry.first;
    const std::string aggregates = textIn(tentative, "Aggregates");
    if (textIn(tentative, "factory") != "TentativePFactory" ||
        defined.sublist(tentative).isParameter("CoarseMap") ||
        findFactory(textIn(aggregates, "factory")) == nullptr)
      continue;
    for (const auto& levels : hierarchy) {
      if (!levels.second.isList() || levels.first == "DataToWrite") continue;
      Teuchos::ParameterList& manager = hierarchy.sublist(levels.first);
      if (!manager.isParameter("Aggregates")) manager.set("Aggregates", aggregates);
      if (!manager.isParameter("Ptent")) manager.set("Ptent", tentative);
    }
  }
}

}  // namespace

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
  if (list.isParameter("reuse: type"))
    throw InputError("in a factory list, \"reuse: type\" belongs in the sublist \"Hierarchy\"");
  Teuchos::ParameterList& hierarchy = list.sublist("Hierarchy");
  for (const auto& entry : Teuchos::ParameterList(hierarchy)) {
    if (const Option* option = findOption(hierarchyOptions(), entry.first)) {
      hierarchy.setEntry(entry.first, option->check(entry.second));
    } else if (!entry.second.isList() && std::count(valid.begin(), valid.end(), entry.first) == 0) {
      refuseName("option", entry.first, valid, "in \"Hierarchy\"");
    }
  }
}

void completeWiring(Teuchos::ParameterList& list) {
  spellOutBareNames(list, Teuchos::ParameterList(list).sublist("Factories"));
  avoidKokkosFactories(list);
  shareOurAggregates(list);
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
