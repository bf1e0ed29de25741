#pragma once

// Loops on the host's threads, for patterns and plans. Each thread takes a share of consecutive
// items, so results never depend on timing. A body must not allocate or copy Kokkos views.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace MueLuAMGe {

/// For tests: if positive, work is cut into this many shares and runs, however little it is and
/// however many threads there are.
int& forcedShares();

/// Sets that for as long as it lasts.
class ForcedShares {
 public:
  explicit ForcedShares(int shares) : before_(std::exchange(forcedShares(), shares)) {}
  ForcedShares(const ForcedShares&) = delete;
  ForcedShares& operator=(const ForcedShares&) = delete;
  ~ForcedShares() { forcedShares() = before_; }

 private:
  int before_;
};

struct Interval {
  int first;
  int last;
  int size() const { return last - first; }
  bool holds(int i) const {
    return static_cast<unsigned>(i) - static_cast<unsigned>(first) < static_cast<unsigned>(size());
  }
};

/// The items 0..count-1, cut into a share for each thread.
class Shares {
 public:
  /// `work` is about the number of entries that the loop visits. Little work gets one share.
  Shares(int count, std::int64_t work);

  int size() const { return shares_; }
  Interval operator[](int share) const {
    const auto start = [&](std::int64_t k) { return static_cast<int>(count_ * k / shares_); };
    return {start(share), start(share + 1)};
  }

  /// Runs body(share) for all shares at once, and throws what the first of them threw.
  void run(const char* label, const std::function<void(int)>& body) const;

 private:
  int count_;
  int shares_;
};

/// Runs body(i) for i in 0..count-1.
template <class Body>
void hostFor(const char* label, int count, std::int64_t work, const Body& body) {
  const Shares shares(count, work);
  shares.run(label, [&](int share) {
    for (auto [i, last] = shares[share]; i < last; ++i) body(i);
  });
}

/// The largest of 0 and value(i).
template <class Value>
std::int64_t hostMax(const char* label, int count, std::int64_t work, const Value& value) {
  const Shares shares(count, work);
  std::vector<std::int64_t> results(shares.size());
  shares.run(label, [&](int share) {
    std::int64_t most = 0;
    for (auto [i, last] = shares[share]; i < last; ++i)
      most = std::max<std::int64_t>(most, value(i));
    results[share] = most;
  });
  return *std::max_element(results.begin(), results.end());
}

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// For memory that may stay partly unused. First touches are a large part of a set-up.
void adviseHugePages(void* data, std::size_t bytes);

template <class T>
void reserveLarge(std::vector<T>& vector, std::size_t size) {
  vector.reserve(size);
  adviseHugePages(vector.data(), vector.capacity() * sizeof(T));
}

/// Maps fresh memory that will all be used, on all threads.
void mapPages(void* data, std::size_t bytes);

/// As std::vector<T>(size, value), but faster where that is large.
template <class T>
std::vector<T> largeVector(std::size_t size, T value = {}) {
  std::vector<T> vector;
  vector.reserve(size);
  mapPages(vector.data(), size * sizeof(T));
  vector.resize(size, value);
  return vector;
}

/// For work whose plan is made on the host, a batch at a time. Each thread calls plan(share,
/// remaining items), which plans some first ones and returns the end of those; then run(share,
/// batch) follows for each share in turn.
void forEachBatch(const char* label, const Shares& shares,
                  const std::function<int(int, Interval)>& plan,
                  const std::function<void(int, Interval)>& run);

}  // namespace MueLuAMGe
