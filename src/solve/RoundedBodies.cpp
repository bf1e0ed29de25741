#include "solve/RoundedBodies.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "elements/level/MatrixChecks.hpp"
#include "parallel/TpetraBridge.hpp"
#include "solve/StoppingTest.hpp"

// The rows of a floating body sum to zero, so their sums show how far its entries are rounded. That
// noise has both signs and is all over the body, where a hold is positive or in a few rows.

namespace MueLuAMGe {
namespace {

/// An energy within this many standard deviations of its noise cannot be told from zero.
constexpr double kDeviations = 4;

/// Whether each body's row sums, as shares of their diagonal entries, look like noise.
std::vector<bool> areNoisy(const Parts& bodies, const std::vector<double>& shares) {
  constexpr double kFewestRows = 10;
  constexpr double kLeastShareOfRows = 0.05;  // normal errors give 1/π
  const std::vector<double> sizes = bodies.sums([](int /*row*/) { return 1; });
  std::vector<bool> noisy(bodies.size(), true);
  for (const double sign : {-1, 1}) {
    const auto size = [&](int row) { return std::max(0.0, sign * shares[row]); };
    const std::vector<double> sums = bodies.sums(size);
    const std::vector<double> squares =
        bodies.sums([&](int row) { return std::pow(size(row), 2); });
    for (int body = 0; body < bodies.size(); ++body) {
      const double rowsThatCount = sums[body] * sums[body] / squares[body];
      noisy[body] = noisy[body] &&
                    rowsThatCount > std::max(kFewestRows, kLeastShareOfRows * sizes[body]) &&
                    std::sqrt(squares[body] / sizes[body]) < kRoundingOfData;
    }
  }
  return noisy;
}

}  // namespace

std::optional<OneColumn> bodiesHeldByRounding(const RowScales& rows, const OneColumn& b,
                                              const OneColumn& x, double tolerance) {
  const std::vector<double> weights = entriesOf(rows.weights());
  const std::vector<double> load = entriesOf(b);
  const std::vector<double> motion = entriesOf(x);
  const auto lostInNoise = [&](const Parts& parts, const auto& shareOfRow) {
    const std::vector<double> works = parts.sums([&](int row) { return motion[row] * load[row]; });
    const std::vector<double> variances = parts.sums([&](int row) {  // each error is there twice
      return 2 * std::pow(shareOfRow(row) * std::pow(motion[row] / weights[row], 2), 2);
    });
    return [works, variances](int part) {
      return works[part] != 0 && std::abs(works[part]) < kDeviations * std::sqrt(variances[part]);
    };
  };
  // Most solutions are cleared by the worst rounding that is allowed for, at little cost.
  const Parts& known = rows.partitions().back();
  if (known.total(lostInNoise(known, [](int /*row*/) { return kRoundingOfData; })) == 0)
    return std::nullopt;

  std::vector<double> constant = entriesOf(rows.inverseOfFixed());
  for (double& entry : constant) entry = entry == 0 ? 1 : 0;
  std::vector<double> shares = entriesOf(applied(rows.matrix(), columnOf(b.getMap(), constant)));
  for (std::size_t row = 0; row < shares.size(); ++row)
    shares[row] *= constant[row] * weights[row] * weights[row];
  const Parts& bodies = rows.bodies();
  const std::vector<bool> noisy = areNoisy(bodies, shares);
  const auto isLost = lostInNoise(bodies, [&](int row) { return shares[row]; });
  // The work of a load on an indefinite body may vanish by chance.
  const std::vector<double> diagonal = entriesOf(diagonalOf(rows.matrix()));
  const std::vector<double> sums = bodies.sums(4, [&](int row, int k) {
    return constant[row] *
           std::array{1.0, load[row], load[row] * load[row], diagonal[row] > 0 ? 0.0 : 1.0}[k];
  });
  const auto isHeldByRounding = [&](int body) {
    const auto sum = [&](int k) { return sums[4 * static_cast<std::size_t>(body) + k]; };
    const double imbalance = std::abs(sum(1)) / std::sqrt(sum(0) * sum(2));
    return noisy[body] && isLost(body) && sum(3) == 0 &&
           imbalance > std::max(tolerance, kImbalanceOfRounding);
  };
  if (bodies.total(isHeldByRounding) == 0) return std::nullopt;
  for (int row = 0; row < static_cast<int>(constant.size()); ++row) {
    if (!isHeldByRounding(bodies[row])) constant[row] = 0;
  }
  return columnOf(b.getMap(), constant);
}

}  // namespace MueLuAMGe
