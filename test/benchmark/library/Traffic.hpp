#pragma once

namespace MueLuAMGe {

/// What this rank has sent, Trilinos' messages included.
struct Traffic {
  double messages = 0;
  double bytes = 0;
  double collectives = 0;
};

/// The traffic since the last call.
Traffic takeTraffic();

}  // namespace MueLuAMGe
