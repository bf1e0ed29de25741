#include "hierarchy/HierarchyOptions.hpp"

#include <MueLu_MasterList.hpp>

#include "options/FactoryList.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kMaxSize = "coarse: max size";

Reuse reuseNamed(const std::string& name) {
  if (name == "none") return Reuse::nothing;
  if (name == "agglomerates" || name == "S") return Reuse::agglomerates;
  return name == "bases" || name == "tP" ? Reuse::bases : Reuse::prolongator;
}

/// A direct solver may take a level whose square is a small share of a rank's matrix. It does that
/// for less than the large eigenproblems of one more coarsening would cost.
int suitableCoarseSize(double nonzerosPerRank) {
  constexpr double kShare = 0.15;
  return std::clamp(static_cast<int>(std::sqrt(kShare * nonzerosPerRank)), 1000, 3000);
}

/// The costs of multigrid are known for the default method only, and a size in the list is the
/// user's own choice of where to stop.
bool isAutomaticByDefault(Teuchos::ParameterList& list) {
  return !list.sublist("Hierarchy").isParameter(kMaxSize) &&
         optionIn(list, "ElementAgglomerationFactory", "agglomeration: sample spectra", false);
}

}  // namespace

SetupContext contextFromOptions(Teuchos::ParameterList& list, double nonzerosPerRank) {
  SetupContext context;
  StopRule& stop = context.stop;
  Teuchos::ParameterList& options = list.sublist("Hierarchy");
  stop.megabytes = optionIn(list, "DenseSolverFactory", "coarse: max megabytes", 0);
  if (stop.megabytes > 0) {
    const bool definite =
        optionIn<std::string>(list, "DenseSolverFactory", "system: equations", "") == "definite";
    stop.automatic = definite && options.get(kAutomatic, isAutomaticByDefault(list));
    options.get(kMaxSize, suitableCoarseSize(nonzerosPerRank));
  }
  Teuchos::ParameterList given = options;  // reading it enters the defaults
  stop.maxLevels = given.get("max levels", MueLu::MasterList::getDefault<int>("max levels"));
  stop.maxCoarseSize = given.get(kMaxSize, MueLu::MasterList::getDefault<int>(kMaxSize));
  context.kept->reuse = reuseNamed(given.get("reuse: type", "none"));
  context.assembleProlongators = needsAssembledProlongators(list);
  return context;
}

}  // namespace MueLuAMGe
