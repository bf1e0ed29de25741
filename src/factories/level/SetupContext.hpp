#pragma once

#include <optional>

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/level/StopRule.hpp"

namespace MueLuAMGe {

/// How much of a set-up is kept for the next; each holds those before it.
enum class Reuse { nothing, agglomerates, bases, prolongator };

/// What one level keeps, in forms that do not depend on the matrix's values.
struct KeptLevel {
  /// The rows of each node, so that the next set-up numbers the level alike.
  std::optional<Graph> nodes;

  RCP<const Agglomerates> agglomerates;
  std::uint64_t connectivity = 0;  ///< a fingerprint of what the agglomerates refer to

  struct Functions {
    Prolongator unscaled;
    RCP<const XMap> domain;
  };
  std::optional<Functions> tentative;
  std::optional<Functions> smoothed;

  RCP<const SpectrumSample> spectra;  ///< the bases rely on the smoother that these call for
};

struct KeptSetup {
  Reuse reuse = Reuse::nothing;
  std::map<int, KeptLevel> levels;
};

/// Thrown out of a set-up when the sample of spectra overturns what was settled before it: that the
/// finest level is not the last, or which nodes it has. The context holds the new decision.
struct StartSetupAgain {};

/// The options of the whole hierarchy, which MueLu does not pass to factories. The defaults serve
/// a caller who runs MueLu's interpreter.
struct SetupContext {
  bool assembleProlongators = true;
  /// MueLu is setting the hierarchy up again, and the elements that it was made with are gone.
  bool hasLostElements = false;
  bool canStartAgain = false;
  double leastJoinThreshold = 0;
  StopRule stop;
  std::shared_ptr<KeptSetup> kept = std::make_shared<KeptSetup>();
};

/// Its name on the finest level.
constexpr const char* kSetupContext = "MueLuAMGe context";

inline SetupContext& contextOf(Level& level) {
  return level.GetLevelID() > 0 ? contextOf(*level.GetPreviousLevel())
                                : slotOn<SetupContext>(level, kSetupContext);
}

/// What a level keeps between set-ups; null unless the user reuses at least that much.
inline KeptLevel* keptOn(Level& level, Reuse least) {
  KeptSetup& kept = *contextOf(level).kept;
  return kept.reuse >= least ? &kept.levels[level.GetLevelID()] : nullptr;
}

}  // namespace MueLuAMGe
