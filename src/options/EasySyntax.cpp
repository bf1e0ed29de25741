#include "options/EasySyntax.hpp"

#include <MueLu_MasterList.hpp>
#include <algorithm>

#include "MueLuAMGe/Methods.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kAlgorithm = "multigrid algorithm";

std::vector<std::string> ourOptionNames() {
  std::vector<std::string> names{kAutomatic};
  for (const FactoryDescription& factory : factoryDescriptions()) {
    for (const Option& option : factory.options) names.push_back(option.name);
  }
  return names;
}

bool hasAnyOf(const Teuchos::ParameterList& list, const std::string& role) {
  const auto settings = {"type",      "params",      "pre type",   "pre params",
                         "post type", "post params", "pre or post"};
  return std::any_of(settings.begin(), settings.end(),
                     [&](const char* setting) { return list.isParameter(role + ": " + setting); });
}

}  // namespace

void nameDefaultMethod(Teuchos::ParameterList& list) {
  Teuchos::ParameterList read = list;
  if (!isFactoryList(list) && !list.isParameter(kAlgorithm) &&
      read.get("parameterlist: syntax", "muelu") == "muelu" &&
      read.get("xml parameter file", "").empty())
    list.set(kAlgorithm, methodNames().front());
}

bool namesOurMethod(const Teuchos::ParameterList& easy) {
  if (isFactoryList(easy) || !easy.isType<std::string>(kAlgorithm)) return false;
  const std::vector<std::string> names = methodNames();
  const auto& name = easy.get<std::string>(kAlgorithm);
  return std::count(names.begin(), names.end(), name) > 0 && isFactoryList(methodParameters(name));
}

void checkEasyOptions(Teuchos::ParameterList& easy) {
  const Teuchos::ParameterList& stock = *MueLu::MasterList::List();
  std::vector<std::string> valid =
      namesOurMethod(easy) ? ourOptionNames() : std::vector<std::string>();
  for (const auto& entry : stock) valid.push_back(entry.first);
  for (const auto& entry : Teuchos::ParameterList(easy)) {
    const std::string& name = entry.first;
    if (stock.isType<double>(name) && entry.second.isType<int>()) {
      easy.set(name, static_cast<double>(Teuchos::getValue<int>(entry.second)));
    }
    // MueLu checks a list of its own, and knows some names that its master list does not.
    if (namesOurMethod(easy) && !entry.second.isList() &&
        std::count(valid.begin(), valid.end(), name) == 0) {
      refuseName("option", name, valid);
    }
  }
}

EasyTranslation translateEasyList(const Teuchos::ParameterList& easy) {
  EasyTranslation result{methodParameters(easy.get<std::string>(kAlgorithm)), easy};
  for (const auto& entry : easy) {
    const std::string& name = entry.first;
    if (const Option* option = findOption(hierarchyOptions(), name)) {
      if (name != "transpose: use implicit")
        result.factoryList.sublist("Hierarchy").setEntry(name, option->check(entry.second));
    }
    for (Teuchos::ParameterList* factory : factoriesIn(result.factoryList)) {
      const FactoryDescription* ours = findFactory(factory->get<std::string>("factory"));
      const Option* option = ours != nullptr ? findOption(ours->options, name) : nullptr;
      if (option != nullptr) factory->setEntry(name, option->check(entry.second));
    }
    if (!entry.second.isList() && !MueLu::MasterList::List()->isParameter(name))
      result.stockList.remove(name);
  }
  if (easy.isType<int>("number of equations")) {
    result.factoryList.sublist("Matrix").set("PDE equations", easy.get<int>("number of equations"));
  }
  result.stockList.set(kAlgorithm, "sa")
      .set("reuse: type", "none")
      .set("repartition: enable", false);
  result.stockList.set("verbosity", "none")
      .set("print initial parameters", false)
      .set("print unused parameters", false);
  return result;
}

bool choosesOwn(const Teuchos::ParameterList& easy, const std::string& role, int level) {
  const std::string ofLevel = "level " + std::to_string(level);
  return hasAnyOf(easy, role) || (easy.isSublist(ofLevel) && hasAnyOf(easy.sublist(ofLevel), role));
}

}  // namespace MueLuAMGe
