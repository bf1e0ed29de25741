#pragma once

// Each small dense problem is one task, done by one team: a single thread on a CPU, where the
// parallelism inside a task goes to vector lanes, and a block of threads on a GPU.

#include <algorithm>

#include "kernels/Device.hpp"

namespace MueLuAMGe {

using TeamPolicy = Kokkos::TeamPolicy<Execution>;
using Team = TeamPolicy::member_type;

/// Threads per team. Tests raise it on CPU backends to exercise the barriers that a GPU needs.
inline int& threadsPerTeam() {
  static int threads = kRunsOnHost ? 1 : 64;
  return threads;
}

/// Shares 0..count-1 among the team, then waits for all of it.
template <class Body>
KOKKOS_FORCEINLINE_FUNCTION void teamFor(const Team& team, int count, const Body& body) {
  if (team.team_size() == 1) {  // a plain loop, which the compiler can vectorise
    for (int i = 0; i < count; ++i) body(i);
    return;
  }
  for (int i = team.team_rank(); i < count; i += team.team_size()) body(i);
  team.team_barrier();
}

KOKKOS_FORCEINLINE_FUNCTION void teamWait(const Team& team) {
  if (team.team_size() > 1) team.team_barrier();
}

/// A team's private memory, whose content is left over from its last task.
struct Workspace {
  double* reals;  ///< aligned for vector loads
  int* integers;
};

/// In numbers, for all teams together.
constexpr Offset kMostWorkspace = Offset{1} << 27;

struct WorkspaceSize {
  Offset reals = 0;
  Offset integers = 0;
};

/// Runs task(team, i, workspace) for i in 0..count-1. Teams take tasks as they become free.
template <class Task>
void forEachTask(const std::string& label, int count, WorkspaceSize size, const Task& task) {
  if (count == 0) return;
  constexpr Offset kCacheLine = 8;
  constexpr int kChunksPerTeam = 64;
  size.reals = (size.reals / kCacheLine + 1) * kCacheLine;
  const Offset affordable = kMostWorkspace / (size.reals + size.integers);
  const Offset available = Execution().concurrency() / threadsPerTeam();
  const auto teams =
      static_cast<int>(std::max<Offset>(1, std::min({Offset{count}, affordable, available})));
  const int chunk = std::max(1, count / teams / kChunksPerTeam);
  const Array<double> reals = uninitialized<double>("workspace", size.reals * teams);
  const Array<int> integers = uninitialized<int>("workspace", size.integers * teams);
  const Array<int> next = zeros<int>("next task", 1);
  const auto loop = KOKKOS_LAMBDA(const Team& team) {
    const Workspace workspace{reals.data() + size.reals * team.league_rank(),
                              integers.data() + size.integers * team.league_rank()};
    while (true) {
      int first = 0;
      Kokkos::single(
          Kokkos::PerTeam(team),
          [&](int& claimed) { claimed = Kokkos::atomic_fetch_add(&next(0), chunk); }, first);
      if (first >= count) return;
      for (int i = first; i < smaller(first + chunk, count); ++i) {
        task(team, i, workspace);
        teamWait(team);
      }
    }
  };
  Kokkos::parallel_for("MueLuAMGe::" + label, TeamPolicy(teams, threadsPerTeam()), loop);
  Kokkos::fence();
}

}  // namespace MueLuAMGe
