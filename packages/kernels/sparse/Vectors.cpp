#include "kernels/sparse/Vectors.hpp"

#include <cmath>

namespace MueLuAMGe {

void combine(double a, const ConstVector& x, double b, const Vector& y, int size) {
  Kokkos::parallel_for(
      "MueLuAMGe::combine", Range(0, size), KOKKOS_LAMBDA(int i) { overwrite(y(i), b, a * x(i)); });
}

double dot(const ConstVector& x, const ConstVector& y, int size) {
  double result = 0;
  Kokkos::parallel_reduce(
      "MueLuAMGe::dot", Range(0, size), KOKKOS_LAMBDA(int i, double& sum) { sum += x(i) * y(i); },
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

void scatter(const ConstVector& x, const Array<const int>& indices, double keep, const Vector& y) {
  Kokkos::parallel_for(
      "MueLuAMGe::scatter", Range(0, static_cast<int>(indices.size())),
      KOKKOS_LAMBDA(int i) { overwrite(y(indices(i)), keep, x(i)); });
}

void fillWithNoise(const Vector& x, int size, std::uint64_t firstSeed) {
  Kokkos::parallel_for(
      "MueLuAMGe::noise", Range(0, size), KOKKOS_LAMBDA(int i) { x(i) = noise(firstSeed + i); });
}

}  // namespace MueLuAMGe
