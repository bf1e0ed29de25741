#pragma once

// Vector operations of the cycle. KokkosKernels has them too, but this package needs Kokkos alone.

#include "kernels/Device.hpp"

namespace MueLuAMGe {

using Vector = Array<double>;
using ConstVector = Array<const double>;

/// A wide vector holds so many vectors, entry by entry, so that a matrix is read once for all.
constexpr int kWide = 8;

/// Vectors of one length, one after another.
struct VectorTable {
  ConstVector values;
  int count = 0;
  int length = 0;

  ConstVector vector(Offset k) const { return slice(values, k * length, (k + 1) * length); }
  KOKKOS_FORCEINLINE_FUNCTION const double* operator[](int vector) const {
    return values.data() + Offset{vector} * length;
  }
};

/// target = value + keep target. With keep = 0, the target may hold anything.
KOKKOS_FORCEINLINE_FUNCTION void overwrite(double& target, double keep, double value) {
  target = keep == 0 ? value : value + keep * target;
}

/// y = a x + b y on the first `size` entries. With b = 0, y is not read.
void combine(double a, const ConstVector& x, double b, const Vector& y, int size);

double dot(const ConstVector& x, const ConstVector& y, int size);

/// x = 1 / √|x|, where that is finite, and else 0.
void inverseRoots(const Vector& x);

/// y[i] = x[indices[i]]
void gather(const ConstVector& x, const Array<const int>& indices, const Vector& y);

/// The ranges [first[k], first[k] + size k) one after another, where `starts` sums the sizes.
Vector gatherRanges(const ConstVector& values, const std::vector<Offset>& first,
                    const std::vector<Offset>& starts);

/// Fills `whole` with the parts, one after another.
void concatenate(const std::vector<Vector>& parts, const Vector& whole);

/// y[indices[i]] = x[i] + keep y[indices[i]], for distinct indices.
void scatter(const ConstVector& x, const Array<const int>& indices, double keep, const Vector& y);

/// Between a wide vector and up to kWide plain ones of `size` entries. Missing ones count as zero.
void interleave(const std::vector<ConstVector>& vectors, int size, const Vector& wide);
void deinterleave(const ConstVector& wide, int size, const std::vector<Vector>& vectors);

/// x[i] = noise(firstSeed + i) on the first `size` entries.
void fillWithNoise(const Vector& x, int size, std::uint64_t firstSeed);

}  // namespace MueLuAMGe
