#pragma once

#include <cmath>
#include <cstdint>

namespace MueLuAMGe::Gallery {

/// Random numbers that are a function of a seed and some keys, so that every rank draws the same
/// number for the same cell or node. The mixing function is that of SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  /// An independent source for each key.
  Random operator[](std::int64_t key) const {
    return Random(state_ ^ static_cast<std::uint64_t>(key));
  }

  /// In [0, 1).
  double uniform() const { return static_cast<double>(state_ >> 11) * 0x1p-53; }

  /// Standard normal, by the Box-Muller transform.
  double normal() const {
    return std::sqrt(-2 * std::log(1 - (*this)[0].uniform())) *
           std::cos(2 * M_PI * (*this)[1].uniform());
  }

 private:
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  std::uint64_t state_;
};

/// The first key of each use of random numbers.
enum RandomStream { kLoadStream, kCornerStream, kCentreStream, kMaterialStream };

}  // namespace MueLuAMGe::Gallery
