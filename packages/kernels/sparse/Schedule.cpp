#include "kernels/sparse/Schedule.hpp"

#include <utility>

#include "kernels/sparse/GraphLoops.hpp"

// The items are cut into pieces of equal work, each with a priority. An item joins the round unless
// it touches a piece that goes before its own. Those that must wait are then cut up in turn.

namespace MueLuAMGe {
namespace {

constexpr int kNobody = std::numeric_limits<int>::max();

/// Priorities that look random keep the chains of waiting pieces short. They are distinct, since
/// the factor is odd.
int priorityOf(int piece) { return static_cast<int>(piece * 0x9E3779B1U & 0x3FFFFFFFU); }

void lowerTo(int& target, int value) {
  if (Kokkos::volatile_load(&target) > value) Kokkos::atomic_fetch_min(&target, value);
}

std::vector<int> startsOfPieces(const std::vector<int>& items, const Footprints& footprints,
                                const std::vector<Offset>& work) {
  constexpr Offset kLeastWork = kRunsOnHost ? 4000 : 1;
  const auto count = static_cast<int>(items.size());
  if (forcedShares() == 0 && Execution().concurrency() == 1) return {0, count};
  const auto workOfItem = [&](int item) {
    return 1 + (work.empty() ? footprints.writes[item].size() : work[item + 1] - work[item]);
  };
  Offset total = 0;
  for (const int item : items) total += workOfItem(item);
  const Offset pieces = forcedShares() > 0
                            ? forcedShares()
                            : std::clamp<Offset>(total / kLeastWork, 1, Execution().concurrency());
  std::vector<int> starts;
  Offset done = 0;
  for (int k = 0; k < count; done += workOfItem(items[k++])) {
    if (done * pieces >= total * static_cast<Offset>(starts.size())) starts.push_back(k);
  }
  starts.push_back(count);
  return starts;
}

/// For each item of the pieces, whether it touches a piece of higher priority.
std::vector<char> findWaiting(const Graph& pieces, const Footprints& footprints) {
  std::vector<char> waits(pieces.entries.size(), 0);
  if (pieces.size() == 1) return waits;
  const Interval nodes{0, footprints.nodes};
  const Graph& all = footprints.reads != nullptr ? *footprints.reads : footprints.writes;
  const auto forEachWrite = [&](const auto& visit) {
    const auto work = workOf(all) * static_cast<Offset>(waits.size()) / footprints.writes.size();
    hostFor("schedule", pieces.size(), work, [&](int piece) {
      for (int k = pieces.starts[piece]; k < pieces.starts[piece + 1]; ++k) {
        for (const int node : footprints.writes[pieces.entries[k]]) {
          if (nodes.holds(node)) visit(k, node, priorityOf(piece));
        }
      }
    });
  };
  // For each node, the first piece to write it, and the first to read it from another.
  std::vector<int> writer = largeVector(nodes.size(), kNobody);
  std::vector<int> reader = largeVector(nodes.size(), kNobody);
  forEachWrite([&](int /*k*/, int node, int own) { lowerTo(writer[node], own); });
  if (footprints.reads != nullptr) {
    forEachWrite([&](int k, int node, int own) {
      for (const int other : all[node]) {
        if (!nodes.holds(other) || writer[other] == own || writer[other] == kNobody) continue;
        if (writer[other] < own) waits[k] = 1;
        lowerTo(reader[other], own);
      }
    });
  }
  forEachWrite([&](int k, int node, int own) {
    if (std::min(writer[node], reader[node]) < own) waits[k] = 1;
  });
  return waits;
}

}  // namespace

void Schedule::append(std::vector<int> items, const Footprints& footprints,
                      const std::vector<Offset>& work) {
  runs.entries.reserve(runs.entries.size() + items.size());
  while (!items.empty()) {
    std::vector<int> starts = startsOfPieces(items, footprints, work);
    const Graph pieces{std::move(starts), std::exchange(items, {})};
    const std::vector<char> waits = findWaiting(pieces, footprints);
    for (int piece = 0; piece < pieces.size(); ++piece) {
      for (int k = pieces.starts[piece]; k < pieces.starts[piece + 1]; ++k)
        (waits[k] != 0 ? items : runs.entries).push_back(pieces.entries[k]);
      if (static_cast<int>(runs.entries.size()) > runs.starts.back()) runs.closeRow();
    }
    roundStarts.push_back(runs.size());
  }
}

Schedule scheduleOfAll(const Footprints& footprints, const std::vector<Offset>& work) {
  Schedule schedule;
  schedule.append(diagonalGraph(footprints.writes.size()).entries, footprints, work);
  return schedule;
}

Rounds::Rounds(const Schedule& schedule, const std::vector<int>& sizes)
    : roundStarts_(schedule.roundStarts) {
  std::vector<int> starts = schedule.runs.starts;
  for (int run = 0; run < schedule.runs.size() && !sizes.empty(); ++run) {
    starts[run + 1] = starts[run];
    for (const int item : schedule.runs[run]) starts[run + 1] += sizes[item];
  }
  runStarts_ = upload("run starts", starts);
}

}  // namespace MueLuAMGe
