#pragma once

#include <optional>

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"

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
};

struct KeptSetup {
  Reuse reuse = Reuse::nothing;
  std::map<int, KeptLevel> levels;
};

}  // namespace MueLuAMGe
