#pragma once

// GCC drops the call of a function that only prefetches, so such a one must be forced inline.

#include <Kokkos_Macros.hpp>
#include <cstddef>

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL) || \
    !defined(__GNUC__)
#define AMGE_PREFETCHES 0
#else
#define AMGE_PREFETCHES 1
#endif

namespace MueLuAMGe {

/// Asks for [first, last) to be cached; for short runs that the hardware cannot foresee.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION void prefetch([[maybe_unused]] const T* first,
                                          [[maybe_unused]] const T* last) {
#if AMGE_PREFETCHES
  constexpr std::ptrdiff_t kLine = 64 / sizeof(T);
  constexpr std::ptrdiff_t kMost = 16 * kLine;
  for (std::ptrdiff_t i = 0; i < last - first && i < kMost; i += kLine)
    __builtin_prefetch(first + i);
#endif
}

/// For a loop that streams through rows, as the hardware's own prefetching stops at each page.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION void prefetchAhead(const T* row, std::ptrdiff_t length) {
  constexpr int kAhead = 512;
  prefetch(row + kAhead, row + kAhead + length);
}

}  // namespace MueLuAMGe
