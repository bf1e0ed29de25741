#pragma once

// A vector register of doubles; a single double on a GPU, where threads take the place of lanes.
// Kokkos' own SIMD types are missing from Kokkos 3.4.

#include <Kokkos_Core.hpp>

#include "kernels/Prefetch.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL) || \
    !defined(__GNUC__)
#define AMGE_LANES 1
#elif defined(__AVX512F__) && defined(__AVX512VL__)
#define AMGE_LANES 8
#elif defined(__AVX2__)
#define AMGE_LANES 4
#else
#define AMGE_LANES 2
#endif

#if AMGE_LANES > 2
#include <immintrin.h>
#endif

// Before a short loop over an array of packs, which GCC may otherwise keep out of registers.
#if AMGE_LANES > 1
#define AMGE_UNROLL _Pragma("GCC unroll 16")
#else
#define AMGE_UNROLL
#endif

namespace MueLuAMGe {

constexpr int kLanes = AMGE_LANES;

KOKKOS_FORCEINLINE_FUNCTION constexpr int packCount(int size) {
  return (size + kLanes - 1) / kLanes;
}
KOKKOS_FORCEINLINE_FUNCTION constexpr int padded(int size) { return packCount(size) * kLanes; }

#if AMGE_LANES == 1

using Pack = double;
KOKKOS_FORCEINLINE_FUNCTION Pack load(const double* from) { return *from; }
KOKKOS_FORCEINLINE_FUNCTION Pack load(const float* from) { return *from; }
KOKKOS_FORCEINLINE_FUNCTION void store(double* to, Pack pack) { *to = pack; }
KOKKOS_FORCEINLINE_FUNCTION double lane(Pack pack, int /*index*/) { return pack; }
KOKKOS_FORCEINLINE_FUNCTION Pack laneNumbers() { return 0; }

#else

using Pack = double __attribute__((vector_size(AMGE_LANES * sizeof(double))));
using UnalignedPack = double __attribute__((vector_size(sizeof(Pack)), aligned(sizeof(double))));

KOKKOS_FORCEINLINE_FUNCTION Pack load(const double* from) {
  return *reinterpret_cast<const UnalignedPack*>(from);
}
KOKKOS_FORCEINLINE_FUNCTION void store(double* to, Pack pack) {
  *reinterpret_cast<UnalignedPack*>(to) = pack;
}
KOKKOS_FORCEINLINE_FUNCTION double lane(Pack pack, int index) { return pack[index]; }
KOKKOS_FORCEINLINE_FUNCTION Pack laneNumbers() {
  Pack numbers{};
  for (int i = 0; i < kLanes; ++i) numbers[i] = i;
  return numbers;
}
KOKKOS_FORCEINLINE_FUNCTION Pack load(const float* from) {
#if AMGE_LANES == 8
  return _mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(from));
#elif AMGE_LANES == 4
  return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
  return Pack{from[0], from[1]};
#endif
}

#endif

/// For a loop that streams through memory with FirstLanes, whose loads AMD's prefetchers ignore.
KOKKOS_FORCEINLINE_FUNCTION void prefetchBeyond(const double* here) {
  constexpr int kAhead = 256;
  prefetch(here + kAhead, here + kAhead + 1);
}

KOKKOS_FORCEINLINE_FUNCTION Pack broadcast(double value) { return value - Pack{}; }
KOKKOS_FORCEINLINE_FUNCTION Pack loadToAll(const double* from) { return broadcast(*from); }
/// Widening after the broadcast saves an instruction.
KOKKOS_FORCEINLINE_FUNCTION Pack loadToAll(const float* from) {
#if AMGE_LANES == 8
  return _mm512_maskz_cvtps_pd(0xFF, _mm256_set1_ps(*from));
#elif AMGE_LANES == 4
  return _mm256_cvtps_pd(_mm_set1_ps(*from));
#else
  return broadcast(*from);
#endif
}

/// Reads and writes the first 1..kLanes lanes only, and touches no memory beyond them.
class FirstLanes {
 public:
#if AMGE_LANES == 8
  explicit FirstLanes(int count) : mask_(static_cast<__mmask8>((1U << count) - 1)) {}
  Pack load(const double* from) const { return _mm512_maskz_loadu_pd(mask_, from); }
  void store(double* to, Pack pack) const { _mm512_mask_storeu_pd(to, mask_, pack); }

 private:
  __mmask8 mask_;
#elif AMGE_LANES == 4
  explicit FirstLanes(int count)
      : mask_(_mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3))),
        count_(count) {}
  Pack load(const double* from) const { return _mm256_maskload_pd(from, mask_); }
  /// AMD's processors take many times as long over AVX2's masked store as over these.
  KOKKOS_FORCEINLINE_FUNCTION void store(double* to, Pack pack) const {
    if (count_ == kLanes) {
      MueLuAMGe::store(to, pack);
    } else if (count_ == 1) {
      to[0] = pack[0];
    } else {
      _mm_storeu_pd(to, _mm256_castpd256_pd128(pack));
      if (count_ == 3) to[2] = pack[2];
    }
  }

 private:
  __m256i mask_;
  int count_;
#else
  KOKKOS_FUNCTION explicit FirstLanes(int count) : all_(count == kLanes) {}
  KOKKOS_FUNCTION Pack load(const double* from) const {
    return all_ ? MueLuAMGe::load(from) : Pack{*from};
  }
  KOKKOS_FUNCTION void store(double* to, Pack pack) const {
    if (all_) {
      MueLuAMGe::store(to, pack);
    } else {
      *to = lane(pack, 0);
    }
  }

 private:
  bool all_;
#endif
};

KOKKOS_FORCEINLINE_FUNCTION double sumOfLanes(Pack pack) {
#if AMGE_LANES > 2
#if AMGE_LANES == 8
  const auto four = __builtin_shufflevector(pack, pack, 0, 1, 2, 3) +
                    __builtin_shufflevector(pack, pack, 4, 5, 6, 7);
#else
  const Pack four = pack;
#endif
  const auto two =
      __builtin_shufflevector(four, four, 0, 1) + __builtin_shufflevector(four, four, 2, 3);
  return two[0] + two[1];
#else
  double sum = lane(pack, 0);
  for (int i = 1; i < kLanes; ++i) sum += lane(pack, i);
  return sum;
#endif
}

KOKKOS_FORCEINLINE_FUNCTION Pack magnitude(Pack pack) { return pack < 0 ? -pack : pack; }

}  // namespace MueLuAMGe
