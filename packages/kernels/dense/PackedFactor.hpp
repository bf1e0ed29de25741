#pragma once

#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

/// Host memory that is not cleared, on huge pages if it is large.
template <class T>
HostArray<T> uninitializedOnHost(Offset count) {
  HostArray<T> values(Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::factor"), count);
  adviseHugePages(values.data(), count * sizeof(T));
  return values;
}

/// The leading columns of a unit lower triangular L, packed on the host. Solves are bound by memory
/// traffic, and BLAS cannot apply single-precision entries to vectors in double.
class PackedFactor {
 public:
  PackedFactor() = default;

  /// Both parts are stored by columns: `triangle` with a stride of `rows`, and what lies beneath it
  /// with a stride of rows - columns.
  PackedFactor(const double* triangle, const double* beneath, int rows, int columns,
               Precision precision);

  /// y = L⁻¹ y
  void forward(double* y) const;
  /// y = L⁻ᵀ y
  void backward(double* y) const;

 private:
  int rows_ = 0;
  int columns_ = 0;
  HostArray<float> single_;
  HostArray<double> full_;
};

}  // namespace MueLuAMGe
