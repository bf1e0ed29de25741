#include "options/EasySyntax.hpp"

#include <MueLu_MasterList.hpp>
#include <algorithm>

#include "MueLuAMGe/Methods.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {
namespace {

using List = Teuchos::ParameterList;

constexpr const char* kAlgorithm = "multigrid algorithm";

std::vector<std::string> ourOptionNames() {
  std::vector<std::string> names{kAutomatic, kMovesRows};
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

/// MueLu's reading of an easy list's "smoother:" or "coarse:" settings on one level.
class StockChoice {
 public:
  StockChoice(const List& ofLevel, const List& easy, std::string role)
      : ofLevel_(hasAnyOf(ofLevel, role) ? ofLevel : easy), easy_(easy), role_(std::move(role)) {}

  /// A factory's definition. `side` is empty, "pre " or "post ".
  List factory(const std::string& side) const {
    const auto type = setting<std::string>(side, "type");
    List options = setting<List>(side, "params");
    const bool isSmoother = role_ == "smoother";
    if (isSmoother && type == "RELAXATION" && options.numParams() == 0)
      options.set("relaxation: type", "Symmetric Gauss-Seidel");
    const std::string sides = isSmoother ? setting<std::string>("", "pre or post") : "both";
    if (type == "none" || (sides != "both" && sides + " " != side))
      return List().set("factory", "NoSmoother");
    const auto ofIfpack = {"RELAXATION", "CHEBYSHEV",   "ILU",   "SCHWARZ",
                           "FAST_",      "TOPOLOGICAL", "Amesos"};
    const bool iterates =
        isSmoother || std::any_of(ofIfpack.begin(), ofIfpack.end(),
                                  [&](auto word) { return type.find(word) != std::string::npos; });
    List definition;
    definition.set("factory", iterates ? "TrilinosSmoother" : "DirectSolver").set("type", type);
    if (iterates) definition.set("overlap", setting<int>(side, "overlap"));
    return definition.set("ParameterList", options);
  }

 private:
  template <class T>
  T setting(const std::string& side, const std::string& name) const {
    const std::string key = role_ + ": " + name;
    const std::string ofSide = role_ + ": " + side + name;
    for (const List* list : {&ofLevel_, &easy_}) {
      for (const std::string& given : {ofSide, key}) {
        if (list->isParameter(given)) return list->get<T>(given);
      }
    }
    const List& defaults = *MueLu::MasterList::List();
    return defaults.isType<T>(key) ? defaults.get<T>(key) : T();
  }

  const List& ofLevel_;
  const List& easy_;
  std::string role_;
};

/// `manager` is the sublist of "Hierarchy" for a level with these settings of its own.
void enterStockChoices(const List& ofLevel, const List& easy, List& manager) {
  if (hasAnyOf(ofLevel, "smoother") || hasAnyOf(easy, "smoother")) {
    const StockChoice smoother(ofLevel, easy, "smoother");
    const List before = smoother.factory("pre ");
    const List after = smoother.factory("post ");
    manager.remove("Smoother", false);
    if (Teuchos::haveSameValues(before, after)) {
      manager.set("Smoother", before);
    } else {
      manager.set("PreSmoother", before).set("PostSmoother", after);
    }
  }
  if (hasAnyOf(ofLevel, "coarse") || hasAnyOf(easy, "coarse")) {
    manager.remove("CoarseSolver");
    manager.set("CoarseSolver", StockChoice(ofLevel, easy, "coarse").factory(""));
  }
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

Teuchos::ParameterList translateEasyList(const Teuchos::ParameterList& easy) {
  List list = methodParameters(easy.get<std::string>(kAlgorithm));
  List& hierarchy = list.sublist("Hierarchy");
  const auto takeOver = [&](const std::vector<Option>& options, List& place) {
    for (const Option& option : options) {
      if (easy.isParameter(option.name) && option.name != "transpose: use implicit")
        place.setEntry(option.name, option.check(easy.getEntry(option.name)));
    }
  };
  takeOver(hierarchyOptions(), hierarchy);
  for (List* factory : factoriesIn(list))
    takeOver(findFactory(factory->get<std::string>("factory"))->listedOptions(), *factory);
  if (easy.isType<int>("number of equations"))
    list.sublist("Matrix").set("PDE equations", easy.get<int>("number of equations"));
  if (choosesOwn(easy, "coarse", 0)) hierarchy.set(kAutomatic, false);

  // A sublist of "Hierarchy" serves one level, and the last one all that follow.
  const auto nameOf = [](int level) { return "level " + std::to_string(level); };
  int last = hierarchy.get<int>("max levels");
  while (last > 0 && !easy.isSublist(nameOf(last - 1))) --last;
  const List manager = hierarchy.sublist("All");
  for (int level = 0; level <= last; ++level) {
    List& own = hierarchy.sublist(level == 0 ? "All" : nameOf(level)).setParameters(manager);
    if (level > 0) own.set("startLevel", level);
    enterStockChoices(easy.isSublist(nameOf(level)) ? easy.sublist(nameOf(level)) : List(), easy,
                      own);
  }
  return list;
}

bool choosesOwn(const Teuchos::ParameterList& easy, const std::string& role, int level) {
  const std::string ofLevel = "level " + std::to_string(level);
  return hasAnyOf(easy, role) || (easy.isSublist(ofLevel) && hasAnyOf(easy.sublist(ofLevel), role));
}

}  // namespace MueLuAMGe
