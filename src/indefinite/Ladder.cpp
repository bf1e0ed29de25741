#include "indefinite/Ladder.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {
namespace {

using List = Teuchos::ParameterList;

List asFactoryList(List list) {
  if (isFactoryList(list) || !namesOurMethod(list)) return list;
  checkEasyOptions(list);
  List translated = translateEasyList(list).factoryList;
  if (list.isSublist("user data")) translated.set("user data", list.sublist("user data"));
  return translated;
}

/// The value of an option in the first factory of that name; `absent` if there is none.
template <class T>
T valueIn(List list, const std::string& factory, const std::string& name, T absent) {
  const Option& option = *findOption(findFactory(factory)->options, name);
  for (const List* found : factoriesIn(list)) {
    if (found->get<std::string>("factory") != factory) continue;
    return Teuchos::getValue<T>(found->isParameter(name) ? option.check(found->getEntry(name))
                                                         : option.fallbackEntry());
  }
  return absent;
}

std::string equationsIn(const List& list) {
  return valueIn<std::string>(
      list, "BlockSmootherFactory", "system: equations",
      valueIn<std::string>(list, "DenseSolverFactory", "system: equations", "definite"));
}

template <class Edit>
void editFactories(List& list, const std::string& name, const Edit& edit) {
  for (List* factory : factoriesIn(list)) {
    if (factory->get<std::string>("factory") == name) edit(*factory);
  }
}

/// Sets an option to change(its value), as far as it may go.
template <class T, class Change>
void raiseOption(List& list, const std::string& factory, const std::string& name, Change change) {
  const T most = static_cast<T>(findOption(findFactory(factory)->options, name)->most);
  const T value = std::min<T>(change(valueIn<T>(list, factory, name, 0)), most);
  editFactories(list, factory, [&](List& found) { found.set(name, value); });
}

/// Larger aggregates and a smoother P, unless the user has chosen these.
List widened(List list) {
  editFactories(list, "ElementAgglomerationFactory", [](List& found) {
    if (!found.isParameter("agglomeration: layers")) found.set("agglomeration: layers", 2);
  });
  editFactories(list, "BlockSaPFactory", [](List& found) {
    if (!found.isParameter("sa: steps")) found.set("sa: steps", 2);
  });
  return list;
}

List enriched(List list) {
  for (const char* threshold : {"spectral: threshold", "spectral: dirichlet threshold"})
    raiseOption<double>(list, "SpectralAggregationFactory", threshold,
                        [](double t) { return 2.5 * t; });
  raiseOption<int>(list, "BlockSaPFactory", "sa: steps", [](int steps) { return steps + 1; });
  raiseOption<int>(list, "ElementAgglomerationFactory", "agglomeration: layers",
                   [](int layers) { return std::max(layers, 2); });
  return list;
}

}  // namespace

bool isForIndefiniteSystems(const List& parameters) {
  return equationsIn(asFactoryList(parameters)) != "definite";
}

std::vector<Rung> ladderFor(const List& parameters, double entriesPerRow) {
  List source = parameters;
  if (!isFactoryList(source)) source.get("multigrid algorithm", "indefinite");
  source = asFactoryList(source);
  const std::string equations = equationsIn(source);
  if (equations == "definite") {
    throw InputError(
        "these parameters are for definite systems; start from the method indefinite, or use "
        "createPreconditioner()");
  }
  if (equations != "auto") return {{equations, source, 0}};
  List normal = source;
  setOption(normal, "system: equations", "normal");
  List direct = source;
  direct.sublist("Hierarchy").set("max levels", 1);
  // With short rows a wide P is cheap, and so is enriching it.
  constexpr double kShortRow = 30;
  const bool cheap = entriesPerRow < kShortRow;
  if (cheap) source = widened(source);
  return {{"source", source, cheap ? 90 : 300},
          {"enriched", enriched(source), 300},
          {"normal", normal, 1000},
          {"direct", direct, 0}};
}

// The rate is that of the later half, since the first steps gain much whatever follows.
bool stagnates(const std::vector<double>& residuals, double tolerance, int patience) {
  constexpr int kFirstVerdict = 16;

  const int done = static_cast<int>(residuals.size()) - 1;
  if (done < kFirstVerdict) return false;
  const int half = done / 2;
  const double gainPerStep = std::log(residuals[half] / residuals[done]) / (done - half);
  return !(gainPerStep * (patience - done) > std::log(residuals[done] / tolerance));
}

}  // namespace MueLuAMGe
