// Apart from Host.cpp, since the file readers need this, and are fuzzed without Kokkos.

#include <sys/mman.h>

#include <memory>

#include "kernels/Host.hpp"

namespace MueLuAMGe {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, data, bytes) != nullptr)
    madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);  // advice: a refusal does no harm
#endif
}

}  // namespace MueLuAMGe
