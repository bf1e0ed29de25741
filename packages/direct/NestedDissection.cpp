#include "direct/NestedDissection.hpp"

#include <array>

#include "kernels/sparse/Graph.hpp"

#ifdef AMGE_HAVE_METIS
#include <metis.h>
#endif

namespace MueLuAMGe {

#ifdef AMGE_HAVE_METIS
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

}  // namespace

std::vector<int> nestedDissection(const GatheredMatrix& matrix) {
  const Graph members = membersOf(matrix.groupOfRow, matrix.groups);
  const Graph graph = graphOfGroups(matrix, members);
  if (graph.entries.empty()) return {};
  std::vector<idx_t> starts(graph.starts.begin(), graph.starts.end());
  std::vector<idx_t> neighbours(graph.entries.begin(), graph.entries.end());
  std::vector<idx_t> weights(matrix.groups);
  for (int group = 0; group < matrix.groups; ++group) weights[group] = members[group].size();
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_COMPRESS] = 0;
  options[METIS_OPTION_PFACTOR] = 1000;  // rows with 100 times the usual length go last
  idx_t size = matrix.groups;
  std::vector<idx_t> order(size);
  std::vector<idx_t> places(size);
  if (METIS_NodeND(&size, starts.data(), neighbours.data(), weights.data(), options.data(),
                   order.data(), places.data()) != METIS_OK)
    return {};
  std::vector<int> placeOfRow(matrix.size());
  int place = 0;
  for (const idx_t group : order) {
    for (const int row : members[static_cast<int>(group)]) placeOfRow[row] = ++place;
  }
  return placeOfRow;
}
#else
std::vector<int> nestedDissection(const GatheredMatrix& /*matrix*/) { return {}; }
#endif

}  // namespace MueLuAMGe
