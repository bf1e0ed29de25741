#pragma once

#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Cli {

/// Resident bytes, summed over the ranks.
struct MemoryUse {
  double peak = 0;    ///< of the whole run
  double solver = 0;  ///< how much the peak has risen since the watch began
};

/// Watches the resident memory of this process.
class MemoryWatch {
 public:
  MemoryWatch();
  /// Collective.
  MemoryUse use(const Communicator& comm) const;

 private:
  double earlierPeak_;
};

}  // namespace MueLuAMGe::Cli
