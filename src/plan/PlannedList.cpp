// Writes a plan into a factory list.

#include "options/FactoryList.hpp"
#include "options/Wiring.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe {
namespace {

using Definition = Teuchos::ParameterList;

/// Sets an option to change(its value), as far as its range goes.
template <class T, class Change>
void changeOption(Definition& factory, const std::string& name, const Change& change) {
  const T value = optionOf<T>(factory, name);
  const double most =
      findOption(findFactory(factory.get<std::string>("factory"))->options, name)->most;
  if (change(value) != value)
    factory.set(name, static_cast<T>(std::min<double>(change(value), most)));
}

/// `level` is "" for the finest level's options, or "coarse ".
void adjust(Definition& list, const std::string& level, const Tuning::Adjustment& how) {
  for (Definition* factory : factoriesIn(list, kAgglomerationFactory)) {
    if (!optionOf<bool>(*factory, "agglomeration: sample spectra")) continue;
    changeOption<int>(*factory, "agglomeration: " + level + "radius",
                      [&](int radius) { return radius + how.extraRadius; });
  }
  // On a partition of the elements, a plain threshold is the user's own, and meant as it is.
  const bool onNodes =
      optionIn<std::string>(list, kAgglomerationFactory, "agglomeration: method", "") == "nodes";
  for (Definition* factory : factoriesIn(list, "SpectralAggregationFactory")) {
    const auto selection = optionOf<std::string>(*factory, "spectral: selection");
    if (selection != "budget" && !(selection == "threshold" && onNodes)) continue;
    changeOption<double>(*factory, "spectral: " + level + "threshold",
                         [&](double threshold) { return threshold * how.thresholdFactor; });
  }
  for (Definition* factory : factoriesIn(list, "BlockSmootherFactory")) {
    if (optionOf<std::string>(*factory, "smoother: method") != "auto") continue;
    changeOption<int>(*factory, "smoother: " + level + "sweeps",
                      [&](int sweeps) { return sweeps * how.sweepFactor; });
  }
}

void enterRegime(Definition& list, const Plan& plan) {
  adjust(list, "", plan.regime.finest);
  adjust(list, "coarse ", plan.regime.coarse);
  for (Definition* factory : factoriesIn(list, "BlockSmootherFactory")) {
    if (!plan.regime.smoothsOnStars ||
        optionOf<std::string>(*factory, "smoother: method") != "auto")
      continue;
    factory->set("smoother: method", "schwarz").set("smoother: domains", "stars");
  }
  for (Definition* factory : factoriesIn(list, kAgglomerationFactory))
    factory->remove("agglomeration: sample spectra", false);
}

/// MueLu's names are taken for the nearest of ours. Without a factory that can keep as much,
/// nothing is reused, since a set-up that reuses reads no elements.
std::string reuseIn(Definition& list) {
  const std::string name = Definition(list.sublist("Hierarchy")).get("reuse: type", "none");
  const auto has = [&](const char* factory) { return !factoriesIn(list, factory).empty(); };
  const bool keepsBases =
      has("PartitionOfUnityPFactory") || has("EnergyMinimizationPFactory") || has("WindowPFactory");
  if (name == "none" || name == "agglomerates" || name == "S") return "none";
  if (name == "bases" || name == "tP") return keepsBases ? "bases" : "none";
  return keepsBases || has("BlockSaPFactory") ? "P" : "none";
}

/// A W-cycle corrects twice by one coarse matrix. In single precision that is too far from the one
/// which the levels below solve for, where the system is ill-conditioned, and the cycle indefinite.
void enterPrecision(Definition& list) {
  constexpr const char* kPrecision = "smoother: precision";
  if (Definition(list.sublist("Hierarchy")).get("cycle type", "V") != "W") return;
  for (const Definition* factory : factoriesIn(list)) {
    if (factory->isParameter(kPrecision)) return;
  }
  for (Definition* factory : factoriesIn(list, "BlockSmootherFactory"))
    factory->set(kPrecision, "double");
}

/// Tells the node blocks, and by them all factories, what MueLu does not.
void enterNodeBlocks(Definition& list, const Plan& plan) {
  if (factoriesIn(list, kNodeBlockFactory).empty())
    list.sublist("Factories").sublist(kNodeBlockFactory).set("factory", kNodeBlockFactory);
  const Definition& hierarchy = list.sublist("Hierarchy");
  for (Definition* blocks : factoriesIn(list, kNodeBlockFactory)) {
    blocks->set("hierarchy: max levels", hierarchy.get<int>("max levels"))
        .set("hierarchy: max coarse size", hierarchy.get<int>("coarse: max size"))
        .set("hierarchy: reuse", reuseIn(list));
    if (!plan.isPlain) blocks->remove(kPlainAggregates, false);
  }
}

}  // namespace

Teuchos::ParameterList withPlan(Teuchos::ParameterList list, const Plan& plan) {
  if (plan.stop) list.sublist("Hierarchy").set("max levels", 1);
  const bool assembles = needsAssembledProlongators(list);
  bool hasOurs = false;
  for (Definition* factory : factoriesIn(list)) {
    const FactoryDescription* ours = findFactory(factory->get<std::string>("factory"));
    hasOurs |= ours != nullptr;
    if (ours != nullptr && findOption(ours->options, "assemble P") != nullptr &&
        (assembles || !factory->isParameter("assemble P")))
      factory->set("assemble P", assembles);
  }
  if (hasOurs) enterNodeBlocks(list, plan);
  enterPrecision(list);
  enterRegime(list, plan);
  return list;
}

}  // namespace MueLuAMGe
