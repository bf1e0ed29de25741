#include "direct/Ordering.hpp"

#include <trilinos_amd.h>

#include <array>

#ifdef AMGE_HAVE_METIS
#include <metis.h>
#endif

namespace MueLuAMGe {
namespace {

/// Which groups are coupled, in both directions and without the diagonal.
Graph graphOfGroups(const GatheredMatrix& matrix, const Graph& members) {
  std::vector<int> lastSeenIn(matrix.groups, -1);
  const auto join = [&](Graph& graph, int other) {
    if (other != graph.size() && lastSeenIn[other] != graph.size()) graph.entries.push_back(other);
    lastSeenIn[other] = graph.size();
  };
  Graph stored;
  for (int group = 0; group < matrix.groups; ++group) {
    for (const int row : members[group]) {
      for (int k = row == 0 ? 0 : matrix.diagonal[row - 1] + 1; k < matrix.diagonal[row]; ++k)
        join(stored, matrix.groupOfRow[matrix.columns[k] - 1]);
    }
    stored.closeRow();
  }
  const Graph mirrored = transpose(stored, matrix.groups);
  lastSeenIn.assign(matrix.groups, -1);
  Graph both;
  for (int group = 0; group < matrix.groups; ++group) {
    for (const int other : stored[group]) join(both, other);
    for (const int other : mirrored[group]) join(both, other);
    both.closeRow();
  }
  return both;
}

std::vector<int> minimumDegree(const Graph& graph) {
  std::vector<int> order = diagonalGraph(graph.size()).entries;
  if (!graph.entries.empty() &&
      trilinos_amd_order(graph.size(), graph.starts.data(), graph.entries.data(), order.data(),
                         nullptr, nullptr) == TRILINOS_AMD_OUT_OF_MEMORY)
    throw std::bad_alloc();
  return order;
}

/// Empty without METIS, or if it fails.
std::vector<int> nestedDissection([[maybe_unused]] const Graph& graph,
                                  [[maybe_unused]] const Graph& members) {
#ifdef AMGE_HAVE_METIS
  std::vector<idx_t> starts(graph.starts.begin(), graph.starts.end());
  std::vector<idx_t> neighbours(graph.entries.begin(), graph.entries.end());
  idx_t size = graph.size();
  std::vector<idx_t> weights(size);
  for (int group = 0; group < size; ++group) weights[group] = members[group].size();
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_COMPRESS] = 0;
  options[METIS_OPTION_PFACTOR] = 1000;  // rows with 100 times the usual length go last
  options[METIS_OPTION_NITER] = 1;       // more passes of refinement save no flops
  std::vector<idx_t> order(size);
  std::vector<idx_t> places(size);
  if (!neighbours.empty() && METIS_NodeND(&size, starts.data(), neighbours.data(), weights.data(),
                                          options.data(), order.data(), places.data()) == METIS_OK)
    return {order.begin(), order.end()};
#endif
  return {};
}

}  // namespace

Supernodes orderRows(const GatheredMatrix& matrix) {
  // Nested dissection is slow to find, and saves about half the flops.
  constexpr double kFlopsPerDissectedGroup = 4e5;
  const Graph members = membersOf(matrix.groupOfRow, matrix.groups);
  const Graph graph = sortedRows(graphOfGroups(matrix, members));
  Supernodes best = findSupernodes(graph, members, minimumDegree(graph));
  if (best.counts.flops <= kFlopsPerDissectedGroup * matrix.groups) return best;
  if (std::vector<int> order = nestedDissection(graph, members); !order.empty()) {
    Supernodes dissected = findSupernodes(graph, members, std::move(order));
    if (dissected.counts.flops < best.counts.flops) return dissected;
  }
  return best;
}

}  // namespace MueLuAMGe
