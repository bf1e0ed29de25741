#pragma once

#include <algorithm>
#include <cstdio>

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

inline void printLine(const std::string& kernel, double seconds, double checksum) {
  std::printf("%s x%d\t%s\t%.6g\t%.12g\n", Execution::name(), Execution().concurrency(),
              kernel.c_str(), seconds, checksum);
}

template <class Work>
double medianSeconds(int repeats, const Work& work) {
  std::vector<double> seconds;
  for (int k = 0; k < repeats; ++k) {
    const Kokkos::Timer timer;
    work();
    Kokkos::fence();
    seconds.push_back(timer.seconds());
  }
  std::sort(seconds.begin(), seconds.end());
  return seconds[seconds.size() / 2];
}

struct Triad {
  Vector a;
  Vector b;
  Vector c;
  KOKKOS_FUNCTION void operator()(int i) const { a(i) = b(i) + 3 * c(i); }
};

/// STREAM's triad on arrays far larger than any cache, counted as STREAM does: 24 bytes an entry.
inline double triadBytesPerSecond() {
  constexpr int kSize = 1 << 24;
  const Triad triad{zeros<double>("a", kSize), zeros<double>("b", kSize),
                    zeros<double>("c", kSize)};
  return 24.0 * kSize / medianSeconds(7, [&] {
           Kokkos::parallel_for("MueLuAMGe::triad", Range(0, kSize), triad);
         });
}

}  // namespace MueLuAMGe
