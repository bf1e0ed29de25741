// Apart from Host.cpp, since the file readers need this, and are fuzzed without Kokkos.

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <atomic>
#include <chrono>
#include <memory>

#include "kernels/Host.hpp"

namespace MueLuAMGe {

// A huge page usually comes several times as fast as its 512 small ones. It is several times as
// slow if the kernel must compact memory for it, or a virtual machine fetch it back from its host.
// So they are timed, and after a slow one none are asked for a while.
bool mapHugePage([[maybe_unused]] void* page) {
#ifdef MADV_POPULATE_WRITE
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kSlow{2};
  constexpr std::chrono::milliseconds kPause{250};
  static std::atomic<Clock::time_point> nextTry{};
  const Clock::time_point start = Clock::now();
  const bool tries = start >= nextTry.load();
  if (tries) madvise(page, kHugePage, MADV_HUGEPAGE);  // advice: a refusal does no harm
  madvise(page, kHugePage, MADV_POPULATE_WRITE);       // if refused, the first touch maps it
  const bool isQuick = tries && Clock::now() - start < kSlow;
  if (tries && !isQuick) nextTry = start + kPause;
  return isQuick;
#else
  return true;
#endif
}

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, data, bytes) != nullptr && mapHugePage(data))
    madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace MueLuAMGe
