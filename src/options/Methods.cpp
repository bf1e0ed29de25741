#include "MueLuAMGe/Methods.hpp"

#include <MueLu_MasterList.hpp>
#include <Teuchos_XMLParameterListCoreHelpers.hpp>
#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"
#include "options/Presets.hpp"
#include "options/Wiring.hpp"

namespace MueLuAMGe {
namespace {

/// An option of a stock factory or of MueLu's easy syntax, of which only the type is known.
Option optionLike(const std::string& name, const Teuchos::ParameterEntry& entry) {
  Option option{name, std::string(), "", -std::numeric_limits<double>::infinity()};
  if (entry.isType<bool>()) option.fallback = false;
  if (entry.isType<int>()) option.fallback = 0;
  if (entry.isType<double>()) option.fallback = 0.0;
  return option;
}

/// A list, and options that may be set in it.
struct Place {
  Teuchos::ParameterList* list;
  std::vector<Option> options;
};

Place placeLike(Teuchos::ParameterList& list, const Teuchos::ParameterList& model) {
  Place place{&list, {}};
  for (const auto& entry : model) {
    if (!entry.second.isList() && entry.first != "factory")
      place.options.push_back(optionLike(entry.first, entry.second));
  }
  return place;
}

std::vector<Place> placesInEasyList(Teuchos::ParameterList& easy) {
  std::vector<Place> places{placeLike(easy, *MueLu::MasterList::List())};
  places.push_back(
      {&easy,
       {*findOption(hierarchyOptions(), kAutomatic), *findOption(hierarchyOptions(), kMovesRows)}});
  Teuchos::ParameterList named = easy;
  nameDefaultMethod(named);
  if (!namesOurMethod(named)) return places;
  Teuchos::ParameterList preset = methodParameters(named.get<std::string>("multigrid algorithm"));
  for (Teuchos::ParameterList* factory : factoriesIn(preset)) {
    if (const FactoryDescription* ours = findFactory(factory->get<std::string>("factory")))
      places.push_back({&easy, ours->listedOptions()});
  }
  return places;
}

std::vector<Place> placesIn(Teuchos::ParameterList& parameters) {
  if (!isFactoryList(parameters)) return placesInEasyList(parameters);
  spellOutBareNames(parameters);
  std::vector<Place> places{{&parameters.sublist("Hierarchy"), hierarchyOptions()}};
  for (Teuchos::ParameterList* factory : factoriesIn(parameters)) {
    const FactoryDescription* ours = findFactory(factory->get<std::string>("factory"));
    places.push_back(ours != nullptr ? Place{factory, ours->listedOptions()}
                                     : placeLike(*factory, *factory));
    if (factory->isSublist("ParameterList")) {
      places.push_back(
          placeLike(factory->sublist("ParameterList"), factory->sublist("ParameterList")));
    }
  }
  return places;
}

void requireNoOtherMethodHas(const std::string& name) {
  if (MueLu::MasterList::List()->isParameter(name)) {
    throw InputError("unknown option \"" + name +
                     "\" for this method; it is one of MueLu's, so put it in an easy list that "
                     "names the method as its \"multigrid algorithm\"");
  }
  std::string methods;
  for (const std::string& method : methodNames()) {
    Teuchos::ParameterList preset = methodParameters(method);
    const std::vector<Place> places = placesIn(preset);
    if (std::any_of(places.begin(), places.end(),
                    [&](const Place& place) { return findOption(place.options, name) != nullptr; }))
      methods += (methods.empty() ? "" : ", ") + method;
  }
  if (!methods.empty())
    throw InputError("unknown option \"" + name +
                     "\" for this method; drop it, or choose one that has it: " + methods);
}

}  // namespace

std::vector<std::string> methodNames() {
  std::vector<std::string> names;
  for (const Preset& preset : presets()) names.emplace_back(preset.name);
  return names;
}

Teuchos::ParameterList methodParameters(const std::string& name) {
  for (const Preset& preset : presets()) {
    if (name == preset.name) return *Teuchos::getParametersFromXmlString(preset.xml);
  }
  refuseName("method", name, methodNames());
}

void setOption(Teuchos::ParameterList& parameters, const std::string& name,
               const std::string& value) {
  if (choosesNothing(parameters)) parameters.setParameters(methodParameters(methodNames().front()));
  std::vector<std::string> valid;
  bool found = false;
  for (const Place& place : placesIn(parameters)) {
    for (const Option& option : place.options) {
      valid.push_back(option.name);
      if (option.name != name) continue;
      place.list->setEntry(name, option.check(Teuchos::ParameterEntry(value)));
      found = true;
    }
  }
  if (name == "cycle type" && isFactoryList(parameters))
    parameters.sublist("Hierarchy").remove(kKCycle, false);
  if (found) return;
  requireNoOtherMethodHas(name);
  refuseName("option", name, valid, "for this method");
}

}  // namespace MueLuAMGe
