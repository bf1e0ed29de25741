#include "options/Wiring.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "options/FactoryList.hpp"

namespace MueLuAMGe {
namespace {

using List = Teuchos::ParameterList;

/// Empty unless the entry is a text.
std::string textIn(const List& list, const std::string& key) {
  return list.isType<std::string>(key) ? list.get<std::string>(key) : std::string();
}

/// The definition that an entry holds or names; empty if there is none.
List definitionAt(const List& user, const std::string& key, const List& defined) {
  if (user.isSublist(key)) return user.sublist(key);
  return defined.isSublist(textIn(user, key)) ? defined.sublist(textIn(user, key)) : List();
}

/// The sublists of "Hierarchy", each of which is the factory manager of some levels.
std::vector<List*> managersIn(List& list) {
  std::vector<List*> managers;
  List& hierarchy = list.sublist("Hierarchy");
  for (const auto& entry : hierarchy) {
    if (entry.second.isList() && entry.first != "DataToWrite")
      managers.push_back(&hierarchy.sublist(entry.first));
  }
  return managers;
}

bool mentions(const List& list, const std::string& name) {
  return std::any_of(list.begin(), list.end(), [&](const auto& entry) {
    return entry.second.isList() ? mentions(list.sublist(entry.first), name)
                                 : textIn(list, entry.first) == name;
  });
}

/// A definition may name only earlier ones, so one pass from the last finds all.
void dropUnused(List& list) {
  List& defined = list.sublist("Factories");
  std::vector<std::string> names;
  for (const auto& entry : defined) names.insert(names.begin(), entry.first);
  for (const std::string& name : names) {
    const auto* ours = findFactory(textIn(definitionAt(defined, name, List()), "factory"));
    if (ours != nullptr && ours->name != kNodeBlockFactory && !mentions(list, name))
      defined.remove(name);
  }
}

/// Our factories check their own inputs. `user` is a stock factory's definition, or a manager.
void requireOutputs(const List& user, const std::string& name, const List& defined) {
  const std::map<std::string, std::string> outputOfKey{{"P", "P"},
                                                       {"Ptent", "P"},
                                                       {"R", "R"},
                                                       {"A", "A"},
                                                       {"Aggregates", "Aggregates"},
                                                       {"Smoother", "PreSmoother"},
                                                       {"CoarseSolver", "PreSmoother"}};
  for (const auto& [key, output] : outputOfKey) {
    const auto* ours = findFactory(textIn(definitionAt(user, key, defined), "factory"));
    if (ours == nullptr || ours->makes(output)) continue;
    throw InputError(std::string(name).append(" lacks the input \"").append(key) + "\", since " +
                     ours->name + " does not make that; name another factory in its place");
  }
}

void spellOut(List& list, const List& defined) {
  for (const auto& entry : List(list)) {
    if (entry.second.isList()) spellOut(list.sublist(entry.first), defined);
    if (entry.first == "factory" || !entry.second.isType<std::string>()) continue;
    const auto& name = Teuchos::getValue<std::string>(entry.second);
    if (findFactory(name) != nullptr && !defined.isParameter(name))
      list.setEntry(entry.first, Teuchos::ParameterEntry(List().set("factory", name)));
  }
}

/// On threads the defaults are the Kokkos forms of MueLu's factories, whose data have other types.
void avoidKokkosFactories(List& list) {
  bool hasOurs = false;
  for (const List* factory : factoriesIn(list)) {
    const auto& name = factory->get<std::string>("factory");
    if (name.find("_kokkos") != std::string::npos) return;
    hasOurs |= findFactory(name) != nullptr;
  }
  if (hasOurs) list.sublist("Hierarchy").get("use kokkos refactor", false);
}

/// A TentativePFactory takes its coarse map and null space from default factories. Unless they are
/// told, those belong to MueLu's own aggregates, and do not fit ours.
void shareOurAggregates(List& list) {
  const List& defined = list.sublist("Factories");
  for (const auto& entry : defined) {
    const List tentative = definitionAt(defined, entry.first, List());
    const std::string aggregates = textIn(tentative, "Aggregates");
    if (textIn(tentative, "factory") != "TentativePFactory" || tentative.isParameter("CoarseMap") ||
        findFactory(textIn(definitionAt(defined, aggregates, List()), "factory")) == nullptr)
      continue;
    for (List* manager : managersIn(list)) {
      if (!manager->isParameter("Aggregates")) manager->set("Aggregates", aggregates);
      if (!manager->isParameter("Ptent")) manager->set("Ptent", entry.first);
    }
  }
}

/// Every entry that names a factory or a strategy for the bases, with its place.
std::set<std::string> wiresOf(List& list) {
  std::vector<List*> users = factoriesIn(list);
  for (List* manager : managersIn(list)) users.push_back(manager);
  std::set<std::string> wires;
  for (const List* user : users) {
    for (const auto& entry : *user) {
      const std::string& key = entry.first;
      const bool isOption = key.find(':') != std::string::npos && key != "spectral: selection";
      if (!isOption && (user->isSublist(key) || user->isType<std::string>(key)))
        wires.insert(textIn(*user, "factory") + '/' + key + '/' + textIn(*user, key));
    }
  }
  return wires;
}

}  // namespace

void spellOutBareNames(List& list) { spellOut(list, List(list).sublist("Factories")); }

void completeWiring(List& list) {
  spellOutBareNames(list);
  if (managersIn(list).empty()) list.sublist("Hierarchy").sublist("All");  // or MueLu crashes
  dropUnused(list);
  const List& defined = list.sublist("Factories");
  for (const List* manager : managersIn(list)) {
    requireOutputs(*manager, "the hierarchy", defined);
    const List galerkin = definitionAt(*manager, "A", defined);
    if (textIn(*manager, "R") == "NoFactory" && textIn(galerkin, "factory") == "BlockRAPFactory")
      list.sublist("Hierarchy").get("transpose: use implicit", true);
  }
  for (const List* factory : factoriesIn(list)) {
    const std::string name = textIn(*factory, "factory");
    if (findFactory(name) == nullptr) requireOutputs(*factory, name, defined);
  }
  avoidKokkosFactories(list);
  shareOurAggregates(list);
}

bool needsOnlyOurCycle(List list) {
  List known = methodParameters("spectral");
  const auto asks = [](const List* factory) { return List(*factory).get("assemble P", false); };
  const std::vector<List*> factories = factoriesIn(list);
  return wiresOf(list) == wiresOf(known) &&
         std::none_of(factories.begin(), factories.end(), asks) &&
         !list.sublist("Hierarchy").isParameter(kCorrectionScaling);
}

bool needsAssembledProlongators(List& list) {
  const std::set<std::string> needOnlyA{"TrilinosSmoother", "DirectSolver", "NoSmoother"};
  for (const List* factory : factoriesIn(list)) {
    const std::string name = textIn(*factory, "factory");
    if (findFactory(name) == nullptr && needOnlyA.count(name) == 0) return true;
  }
  const std::vector<List*> managers = managersIn(list);
  return std::any_of(managers.begin(), managers.end(), [&](const List* manager) {
    const auto isOurs = [&](const char* key) {
      return definitionAt(*manager, key, list.sublist("Factories")).numParams() > 0;
    };
    return !isOurs("P") || !isOurs("A") || textIn(*manager, "R") != "NoFactory";
  });
}

}  // namespace MueLuAMGe
