#pragma once

// An order in which threads can do work that looks sequential, such as a Gauss-Seidel sweep or sums
// into shared entries, with no atomics and the same result every time.

#include "kernels/Device.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// Which items must not run at once: those that write one node, or of which one reads what the
/// other writes.
struct Footprints {
  const Graph& writes;  ///< of each item; entries outside 0..nodes-1 do not count
  int nodes;
  const Graph* reads = nullptr;  ///< for each node, those that are read to write it
};

/// Rounds follow each other. The runs of a round do not touch each other, and each is taken in
/// order by one thread. Long runs keep the items' locality, which a colouring of single items would
/// lose; with as many threads as items, rounds are such colours.
struct Schedule {
  Graph runs;
  std::vector<int> roundStarts{0};

  int rounds() const { return static_cast<int>(roundStarts.size()) - 1; }

  /// Adds rounds that hold the items. work[i + 1] - work[i] is about the number of products that
  /// item i takes; if `work` is empty, it is that of the nodes that it writes.
  void append(std::vector<int> items, const Footprints& footprints,
              const std::vector<Offset>& work = {});
};

Schedule scheduleOfAll(const Footprints& footprints, const std::vector<Offset>& work = {});

/// A schedule for kernels, over positions that follow the order of its items.
class Rounds {
 public:
  Rounds() = default;
  /// Item i takes sizes[i] positions; by default one.
  explicit Rounds(const Schedule& schedule, const std::vector<int>& sizes = {});

  int size() const { return static_cast<int>(roundStarts_.size()) - 1; }
  int mostRuns() const { return longestRange(roundStarts_); }

  /// Where each run of a round starts, and the end.
  Array<const int> operator[](int round) const {
    return slice(runStarts_, roundStarts_[round], roundStarts_[round + 1] + 1);
  }

 private:
  Array<const int> runStarts_;
  std::vector<int> roundStarts_{0};
};

inline Range runsOf(const Array<const int>& round) {
  return {0, static_cast<int>(round.size()) - 1};
}

/// Runs body(item), which may add to the item's nodes, for all items.
template <class Body>
void forEachWriter(const std::string& label, const Footprints& footprints, const Body& body) {
  const Schedule schedule = scheduleOfAll(footprints);
  const Rounds rounds(schedule);
  const Array<const int> items = borrow(schedule.runs.entries);
  for (int round = 0; round < rounds.size(); ++round) {
    const Array<const int> runs = rounds[round];
    Kokkos::parallel_for(
        "MueLuAMGe::" + label, runsOf(runs), KOKKOS_LAMBDA(int run) {
          for (int k = runs(run); k < runs(run + 1); ++k) body(items(k));
        });
  }
  Kokkos::fence();
}

}  // namespace MueLuAMGe
