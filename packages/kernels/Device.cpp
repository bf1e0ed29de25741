#include "kernels/Device.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <memory>

namespace MueLuAMGe {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (std::align(kHugePage, kHugePage, data, bytes) == nullptr) return;
  madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);  // advice: a refusal does no harm
#endif
}

}  // namespace MueLuAMGe
