#include "direct/NullVectors.hpp"

#include <algorithm>
#include <cmath>

#include "elements/level/HostVectors.hpp"
#include "kernels/Device.hpp"

namespace MueLuAMGe {
namespace {

/// Gaussian elimination with partial pivoting, so that the held rows have a firm grip.
std::vector<int> pivotRows(HostVectors vectors) {
  std::vector<int> rows(vectors.size());
  for (std::size_t k = 0; k < vectors.size() && !vectors[k].empty(); ++k) {
    const std::vector<double>& v = vectors[k];
    const auto largest = std::max_element(
        v.begin(), v.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    rows[k] = static_cast<int>(largest - v.begin());
    for (std::size_t later = k + 1; later < vectors.size(); ++later)
      subtractMultiple(vectors[later][rows[k]] / *largest, v, vectors[later]);
  }
  return rows;
}

}  // namespace

std::vector<int> rowsToHold(const Communicator& comm, Factorization& factors, int size,
                            NullRange range, int most) {
  // A random unit vector seldom has less than this share of 1 / √size along a given one.
  constexpr double kUnlucky = 1e-3;
  constexpr int kSteps = 3;
  constexpr double kSpread = 1e3;
  constexpr double kNeverTrue = 1e-14;
  const double rows = comm.sum(size);
  HostVectors basis;
  while (static_cast<int>(basis.size()) < std::min<double>(most, rows)) {
    std::vector<double> x(size);
    for (int i = 0; i < size; ++i) x[i] = noise((basis.size() + 1) * size + i);
    orthonormalize(basis, x);
    double eigenvalue = 0;
    for (int step = 0; step < kSteps; ++step) {
      const std::vector<double> before = x;
      factors.solve(x);
      const double growth = orthonormalize(basis, x);
      eigenvalue = comm.sum(size == 0 ? 0 : std::copysign(1 / growth, hostDot(before, x)));
      if (step > 0 && std::abs(eigenvalue) < range.highest) break;
      if (!(std::abs(eigenvalue) * kUnlucky <
            std::max(-range.lowest, range.highest) * std::sqrt(rows)))
        break;
    }
    if (!(range.lowest < eigenvalue && eigenvalue < range.highest) || eigenvalue == 0) break;
    basis.push_back(std::move(x));
    // Rounding errors are alike in size, so a far larger energy is a true one.
    range.highest = std::min(range.highest, std::max(kSpread * std::abs(eigenvalue), kNeverTrue));
  }
  return pivotRows(std::move(basis));
}

}  // namespace MueLuAMGe
