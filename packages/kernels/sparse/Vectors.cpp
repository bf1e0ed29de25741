#include "kernels/sparse/Vectors.hpp"

#include <cmath>

#include "kernels/Pack.hpp"

namespace MueLuAMGe {

void combine(double a, const ConstVector& x, double b, const Vector& y, int size) {
  Kokkos::parallel_for(
      "MueLuAMGe::combine", Range(0, size), KOKKOS_LAMBDA(int i) { overwrite(y(i), b, a * x(i)); });
}

double dot(const ConstVector& x, const ConstVector& y, int size) {
  constexpr int kRun = kLanes > 1 ? 8 * kLanes : 1;  // one sum of all would wait for each addition
  double result = 0;
  Kokkos::parallel_reduce(
      "MueLuAMGe::dot", Range(0, size / kRun + 1),
      KOKKOS_LAMBDA(int run, double& sum) {
        const int first = run * kRun;
        if (size - first < kRun) {
          for (int i = first; i < size; ++i) sum += x(i) * y(i);
          return;
        }
        Pack sums{};
        for (int i = 0; i < kRun; i += kLanes) sums += load(&x(first) + i) * load(&y(first) + i);
        sum += sumOfLanes(sums);
      },
      result);
  return result;
}

void inverseRoots(const Vector& x) {
  Kokkos::parallel_for(
      "MueLuAMGe::inverse roots", Range(0, static_cast<int>(x.size())),
      KOKKOS_LAMBDA(int i) { x(i) = x(i) != 0 ? 1 / std::sqrt(std::fabs(x(i))) : 0; });
}

void gather(const ConstVector& x, const Array<const int>& indices, const Vector& y) {
  Kokkos::parallel_for(
      "MueLuAMGe::gather", Range(0, static_cast<int>(indices.size())),
      KOKKOS_LAMBDA(int i) { y(i) = x(indices(i)); });
}

Vector gatherRanges(const ConstVector& values, const std::vector<Offset>& first,
                    const std::vector<Offset>& starts) {
  Vector gathered = uninitialized<double>("gathered ranges", starts.back());
  const Array<const Offset> from = borrow(first);
  const Array<const Offset> to = borrow(starts);
  Kokkos::parallel_for(
      "MueLuAMGe::gather ranges", Range(0, static_cast<int>(first.size())), KOKKOS_LAMBDA(int k) {
        for (Offset i = 0; i < to(k + 1) - to(k); ++i) gathered(to(k) + i) = values(from(k) + i);
      });
  Kokkos::fence();
  return gathered;
}

void concatenate(const std::vector<Vector>& parts, const Vector& whole) {
  Offset first = 0;
  for (const Vector& part : parts) {
    Kokkos::deep_copy(slice(whole, first, first + static_cast<Offset>(part.size())), part);
    first += static_cast<Offset>(part.size());
  }
}

void scatter(const ConstVector& x, const Array<const int>& indices, double keep, const Vector& y) {
  Kokkos::parallel_for(
      "MueLuAMGe::scatter", Range(0, static_cast<int>(indices.size())),
      KOKKOS_LAMBDA(int i) { overwrite(y(indices(i)), keep, x(i)); });
}

void interleave(const std::vector<ConstVector>& vectors, int size, const Vector& wide) {
  Kokkos::Array<const double*, kWide> from{};
  for (std::size_t k = 0; k < vectors.size(); ++k) from[k] = vectors[k].data();
  Kokkos::parallel_for(
      "MueLuAMGe::interleave", Range(0, size), KOKKOS_LAMBDA(int i) {
        for (int k = 0; k < kWide; ++k)
          wide(Offset{i} * kWide + k) = from[k] != nullptr ? from[k][i] : 0;
      });
}

void deinterleave(const ConstVector& wide, int size, const std::vector<Vector>& vectors) {
  Kokkos::Array<double*, kWide> to{};
  const auto count = static_cast<int>(vectors.size());
  for (int k = 0; k < count; ++k) to[k] = vectors[k].data();
  Kokkos::parallel_for(
      "MueLuAMGe::deinterleave", Range(0, size), KOKKOS_LAMBDA(int i) {
        for (int k = 0; k < count; ++k) to[k][i] = wide(Offset{i} * kWide + k);
      });
}

void fillWithNoise(const Vector& x, int size, std::uint64_t firstSeed) {
  Kokkos::parallel_for(
      "MueLuAMGe::noise", Range(0, size), KOKKOS_LAMBDA(int i) { x(i) = noise(firstSeed + i); });
}

}  // namespace MueLuAMGe
