#include "solve/Fallbacks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/Options.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe {
namespace {

using List = Teuchos::ParameterList;

// Fitted to waves and shear bands on tetrahedra and bricks, with 10,000 to 200,000 unknowns.
constexpr Forecast kLean{1.5, 0.1};
constexpr Forecast kWithIsolatedLayers{2, 0.55};
constexpr Forecast kForShortWaves{3, 0.6};
constexpr Forecast kEnriched{6, 0.5};
constexpr Forecast kNormal{15, 0.5};
constexpr Forecast kDirect{0, 1};

List asFactoryList(List list) {
  if (isFactoryList(list) || !namesOurMethod(list)) return list;
  checkEasyOptions(list);
  List translated = translateEasyList(list);
  if (list.isSublist("user data")) translated.set("user data", list.sublist("user data"));
  return translated;
}

std::string equationsIn(const List& list) {
  return optionIn<std::string>(
      list, "BlockSmootherFactory", "system: equations",
      optionIn<std::string>(list, kDirectSolverFactory, "system: equations", "definite"));
}

/// Sets an option to change(its value), as far as it may go.
template <class T, class Change>
void raiseOption(List& list, const std::string& factory, const std::string& name, Change change) {
  const T most = static_cast<T>(findOption(findFactory(factory)->options, name)->most);
  const T value = std::min<T>(change(optionIn<T>(list, factory, name, 0)), most);
  for (List* found : factoriesIn(list, factory)) found->set(name, value);
}

template <class T>
void setUnlessChosen(List& list, const std::string& factory, const std::string& name, T value) {
  for (List* found : factoriesIn(list, factory)) {
    if (!found->isParameter(name)) found->set(name, value);
  }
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
  const Forecast usual = rows.hasSignChanges ? kWithIsolatedLayers : kLean;
  if (rows.entries >= kShortRow) {
    setUnlessChosen(list, "SpectralAggregationFactory", "spectral: threshold", 0.02);
    return {Step::source, list, 300, 80, usual};
  }
  const bool hasWaves = rows.sum < -kRounding && rows.sum > -kUnresolvedWaves;
  setUnlessChosen(list, "ElementAgglomerationFactory", "agglomeration: layers",
                  hasWaves && rows.sum < kShortWaves ? 1 : 2);
  setUnlessChosen(list, "BlockSaPFactory", "sa: steps", 2);
  if (!hasWaves) return {Step::source, list, 90, 16, usual};
  // The constant's eigenvalue is negative, and may be too large in magnitude to be kept as a mode.
  setUnlessChosen(list, "SpectralAggregationFactory", "spectral: add nullspace", true);
  return {Step::source, list, 80, 64, rows.sum < kShortWaves ? kForShortWaves : usual};
}

/// The default method, with the options that the user has changed in the method indefinite.
Fallback saddleAttempt(List given) {
  List list = methodParameters(methodNames().front());
  List preset = methodParameters("indefinite");
  const auto takeOver = [](const List& from, const List& unchanged, List& to,
                           const std::vector<Option>& options) {
    for (const Option& option : options) {
      const std::string& name = option.name;
      if (!from.isParameter(name) || name == "system: equations") continue;
      if (!unchanged.isParameter(name) ||
          unchanged.getEntry(name).getAny() != from.getEntry(name).getAny())
        to.setEntry(name, from.getEntry(name));
    }
  };
  takeOver(given.sublist("Hierarchy"), preset.sublist("Hierarchy"), list.sublist("Hierarchy"),
           hierarchyOptions());
  for (const FactoryDescription& factory : factoryDescriptions()) {
    for (const List* from : factoriesIn(given, factory.name)) {
      for (const List* unchanged : factoriesIn(preset, factory.name)) {
        for (List* to : factoriesIn(list, factory.name))
          takeOver(*from, *unchanged, *to, factory.options);
      }
    }
  }
  // The stop rule counts on far fewer cycles, and MINRES needs the same one each time.
  List& hierarchy = list.sublist("Hierarchy").set(kAutomatic, false);
  if (hierarchy.get("cycle type", "V") == "K") hierarchy.set("cycle type", "W");
  if (given.isSublist("user data")) list.set("user data", given.sublist("user data"));
  return {Step::saddle, list, 500, 60};
}

Strategy automaticStrategy(const List& source, RowProfile rows) {
  List normal = source;
  setOption(normal, "system: equations", "normal");
  List direct = source;
  direct.sublist("Hierarchy").set("max levels", 1);
  if (!rows.isSymmetric) return {{{Step::direct, direct, 0, 0, kDirect}}, std::nullopt};
  const Fallback first = firstAttempt(source, rows);
  Strategy strategy{{first}, std::nullopt};
  if (std::abs(rows.sum) < kUnresolvedWaves)
    strategy.steps.push_back({Step::enriched, enriched(first.parameters), 300, 32, kEnriched});
  strategy.steps.push_back({Step::normal, normal, 300, 32, kNormal});
  strategy.steps.push_back({Step::direct, direct, 0, 0, kDirect});

  List read = source;
  List& hierarchy = read.sublist("Hierarchy");
  const bool automatic = hierarchy.get(kAutomatic, !hierarchy.isParameter("coarse: max size"));
  const double nonzeros = rows.entries * static_cast<double>(rows.count);
  const auto [limits, stop] = settleHierarchy(read, nonzeros / rows.ranks);
  if (limits.isCoarsest(0, rows.count)) return strategy;
  strategy.saddle = saddleAttempt(source);
  strategy.weighsCosts = automatic;
  strategy.megabytes = stop.megabytes;
  return strategy;
}

}  // namespace

const char* nameOf(Step step) {
  return std::array{"source", "enriched", "normal", "saddle", "direct"}.at(static_cast<int>(step));
}

bool isForIndefiniteSystems(const List& parameters) {
  return equationsIn(asFactoryList(parameters)) != "definite";
}

bool isForNormalEquations(const List& parameters) {
  return equationsIn(asFactoryList(parameters)) == "normal";
}

Strategy strategyFor(const List& parameters, RowProfile rows) {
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
  checkHierarchyOptions(source);
  if (equations == "saddle") return {{}, saddleAttempt(source)};
  if (equations != "auto")
    return {{{equations == "normal" ? Step::normal : Step::source, source, 0}}, std::nullopt};
  return automaticStrategy(source, rows);
}

// The rate is that of the later half, since the first steps gain much whatever follows.
bool stagnates(const std::vector<double>& residuals, double tolerance, int maxIterations) {
  const int done = static_cast<int>(residuals.size()) - 1;
  const int half = done / 2;
  const double gainPerStep = std::log(residuals[half] / residuals[done]) / (done - half);
  return !(gainPerStep * (maxIterations - done) > std::log(residuals[done] / tolerance));
}

}  // namespace MueLuAMGe
