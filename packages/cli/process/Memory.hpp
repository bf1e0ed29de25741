#pragma once

#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Cli {

/// Resident bytes, summed over the ranks; 0 where the system does not tell.
struct MemoryUse {
  double peak = 0;    ///< of the whole run
  double solver = 0;  ///< the peak since the watch began, less what was resident then
};

/// OpenBLAS retries for ever if it cannot get its buffer. Under a limit on memory, this makes it
/// take the buffer now, or throws std::bad_alloc.
void reserveBlasBuffer();

/// Tpetra's threaded products use what malloc() returns unchecked. After this call, such a crash
/// ends the process as any lack of memory does. Other crashes go to the handler that there was.
void reportUncheckedAllocations();

/// Watches the resident memory of this process, as Linux reports it.
class MemoryWatch {
 public:
  MemoryWatch();
  /// Collective.
  MemoryUse use(const Communicator& comm) const;

 private:
  double earlierPeak_;
  double resident_;
};

}  // namespace MueLuAMGe::Cli
