#include "solve/Fallbacks.hpp"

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

/// From this row sum on, a wave has too few cells for any local modes to resolve it.
constexpr double kUnresolvedWaves = 0.5;

List asFactoryList(List list) {
  if (isFactoryList(list) || !namesOurMethod(list)) return list;
  checkEasyOptions(list);
  List translated = translateEasyList(list).factoryList;
  if (list.isSublist("user data")) translated.set("user data", list.sublist("user data"));
  return translated;
}

std::string equationsIn(const List& list) {
  return optionIn<std::string>(
      list, "BlockSmootherFactory", "system: equations",
      optionIn<std::string>(list, "DenseSolverFactory", "system: equations", "definite"));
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
  const T value = std::min<T>(change(optionIn<T>(list, factory, name, 0)), most);
  editFactories(list, factory, [&](List& found) { found.set(name, value); });
}

template <class T>
void setUnlessChosen(List& list, const std::string& factory, const std::string& name, T value) {
  editFactories(list, factory, [&](List& found) {
    if (!found.isParameter(name)) found.set(name, value);
  });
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

/// With short rows a wide P is cheap, and so is enriching it. With long ones the first attempt is
/// lean, and may sit out the plateau that GMRES has while it finds the eigenvalues near zero.
Fallback firstAttempt(List list, RowProfile rows) {
  constexpr double kShortRow = 30;
  constexpr double kRounding = 1e-6;
  constexpr double kShortWaves = -0.068;  // ten cells to a wave, too few for large aggregates
  if (rows.entries >= kShortRow) {
    setUnlessChosen(list, "SpectralAggregationFactory", "spectral: threshold", 0.02);
    return {"source", list, 300, 80};
  }
  const bool hasWaves = rows.sum < -kRounding && rows.sum > -kUnresolvedWaves;
  setUnlessChosen(list, "ElementAgglomerationFactory", "agglomeration: layers",
                  hasWaves && rows.sum < kShortWaves ? 1 : 2);
  setUnlessChosen(list, "BlockSaPFactory", "sa: steps", 2);
  if (!hasWaves) return {"source", list, 90, 16};
  // The constant's eigenvalue is negative, and may be too large in magnitude to be kept as a mode.
  setUnlessChosen(list, "SpectralAggregationFactory", "spectral: add nullspace", true);
  return {"source", list, 80, 64};
}

}  // namespace

bool isForIndefiniteSystems(const List& parameters) {
  return equationsIn(asFactoryList(parameters)) != "definite";
}

bool isForNormalEquations(const List& parameters) {
  return equationsIn(asFactoryList(parameters)) == "normal";
}

std::vector<Fallback> fallbacksFor(const List& parameters, RowProfile rows) {
  List source = parameters;
  if (!isFactoryList(source)) source.get("multigrid algorithm", "indefinite");
  if (!isFactoryList(source) &&
      (choosesOwn(source, "smoother", 0) || choosesOwn(source, "coarse", 1))) {
    throw InputError(
        "the strategy for indefinite systems needs its own smoother and coarse solver; remove "
        "\"smoother: type\", \"coarse: type\" and their parameters");
  }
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
  const Fallback first = firstAttempt(source, rows);
  std::vector<Fallback> fallbacks{first};
  if (std::abs(rows.sum) < kUnresolvedWaves)
    fallbacks.push_back({"enriched", enriched(first.parameters), 300});
  fallbacks.push_back({"normal", normal, 300});
  fallbacks.push_back({"direct", direct, 0});
  return fallbacks;
}

// The rate is that of the later half, since the first steps gain much whatever follows.
bool stagnates(const std::vector<double>& residuals, double tolerance, int maxIterations) {
  const int done = static_cast<int>(residuals.size()) - 1;
  const int half = done / 2;
  const double gainPerStep = std::log(residuals[half] / residuals[done]) / (done - half);
  return !(gainPerStep * (maxIterations - done) > std::log(residuals[done] / tolerance));
}

}  // namespace MueLuAMGe
