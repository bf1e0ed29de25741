// Apart from Host.cpp, since the file readers need this, and are fuzzed without Kokkos.

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <memory>

#include "kernels/Host.hpp"

namespace MueLuAMGe {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (std::align(kHugePage, kHugePage, data, bytes) == nullptr) return;
  madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);  // advice: a refusal does no harm
#endif
}

}  // namespace MueLuAMGe
