#include "elements/Numbering.hpp"

#include <algorithm>

namespace MueLuAMGe {
namespace {

/// For each row, one row that stands for all with the same sets.
std::vector<int> findLeaders(const Graph& sets, const std::vector<bool>& apart) {
  const auto rows = static_cast<int>(apart.size());
  const auto joins = [&](int row) { return row >= 0 && row < rows && !apart[row]; };
  // A sum of random numbers stands for a row's sets. A chance match would only make a larger node.
  std::vector<std::uint64_t> signature(rows, 0);
  for (int set = 0; set < sets.size(); ++set) {
    const std::uint64_t mark = scramble(set);
    for (const int row : sets[set]) {
      if (joins(row)) signature[row] += mark;
    }
  }
  std::vector<int> leader(rows, -1);
  for (int set = 0; set < sets.size(); ++set) {
    for (const int row : sets[set]) {
      if (!joins(row) || leader[row] >= 0) continue;
      leader[row] = *std::find_if(sets[set].begin(), sets[set].end(), [&](int other) {
        return joins(other) && signature[other] == signature[row];
      });
    }
  }
  for (int row = 0; row < rows; ++row) leader[row] = leader[row] < 0 ? row : leader[row];
  return leader;
}

/// Whether most nodes share a set with the next, as they do on a mesh numbered with any care.
bool isLocal(const Graph& sets, const std::vector<int>& nodeOf, int nodes) {
  std::vector<int> lastSet(nodes + 1, -1);
  std::vector<bool> touchesNext(nodes, false);
  const auto isRow = [&](int row) { return row >= 0 && row < static_cast<int>(nodeOf.size()); };
  for (int set = 0; set < sets.size(); ++set) {
    for (const int row : sets[set]) {
      if (isRow(row)) lastSet[nodeOf[row]] = set;
    }
    for (const int row : sets[set]) {
      if (isRow(row) && lastSet[nodeOf[row] + 1] == set) touchesNext[nodeOf[row]] = true;
    }
  }
  const auto inSets =
      std::count_if(lastSet.begin(), lastSet.end(), [](int set) { return set >= 0; });
  return 3 * std::count(touchesNext.begin(), touchesNext.end(), true) >= 2 * inSets;
}

/// The place of each node in breadth-first order, from nodes in few sets, which lie in corners.
std::vector<int> breadthFirstPlaces(const Graph& sets, const std::vector<int>& nodeOf, int nodes) {
  Graph nodesOfSet = sets;
  for (int& entry : nodesOfSet.entries) {
    entry = entry >= 0 && entry < static_cast<int>(nodeOf.size()) ? nodeOf[entry] : -1;
  }
  const Graph setsOfNode = transpose(nodesOfSet, nodes);
  std::vector<int> seeds = diagonalGraph(nodes).entries;
  std::stable_sort(seeds.begin(), seeds.end(),
                   [&](int a, int b) { return setsOfNode[a].size() < setsOfNode[b].size(); });
  std::vector<int> place(nodes, -1);
  std::vector<bool> done(sets.size(), false);
  std::vector<int> queue;
  const auto enqueue = [&](int node) {
    if (node < 0 || place[node] >= 0) return;
    place[node] = static_cast<int>(queue.size());
    queue.push_back(node);
  };
  std::size_t head = 0;
  for (const int seed : seeds) {
    for (enqueue(seed); head < queue.size(); ++head) {
      for (const int set : setsOfNode[queue[head]]) {
        if (!done[set]) std::for_each(nodesOfSet[set].begin(), nodesOfSet[set].end(), enqueue);
        done[set] = true;
      }
    }
  }
  return place;
}

}  // namespace

Numbering::Numbering(RowMap map, const Graph& rowsOfNodes)
    : rows(std::move(map)),
      starts(rowsOfNodes.starts),
      rowOfUnknown(rowsOfNodes.entries),
      unknownOfRow(rowOfUnknown.size()) {
  for (int i = 0; i < rows.size(); ++i) unknownOfRow[rowOfUnknown[i]] = i;
}

Numbering::Numbering(RowMap map, const std::vector<int>& nodeStarts)
    : Numbering(std::move(map), Graph{nodeStarts, diagonalGraph(nodeStarts.back()).entries}) {}

std::vector<int> Numbering::unknownsOf(const std::vector<GlobalIndex>& ids,
                                       const std::vector<bool>& leftOut, NodeSpace& space) const {
  const auto unknownOf = [&](int row) {
    return !leftOut.empty() && leftOut[row] ? -1 : unknownOfRow[row];
  };
  std::vector<int> unknowns(ids.size());
  std::vector<std::size_t> remote;
  std::vector<GlobalIndex> remoteIds;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (const int row = rows.rowOf(ids[i]); row >= 0) {
      unknowns[i] = unknownOf(row);
    } else {
      remote.push_back(i);
      remoteIds.push_back(ids[i]);
    }
  }

  struct Place {
    int node;
    int size;
    int offset;
  };
  const std::vector<int> owners = rows.ownersOf(remoteIds);
  Mail requests;
  for (std::size_t k = 0; k < remote.size(); ++k) requests[owners[k]].write(remoteIds[k]);
  Mail replies;
  for (auto& [rank, request] : rows.comm.exchange(std::move(requests))) {
    while (!request.atEnd()) {
      const int unknown = unknownOf(rows.rowOf(request.read<GlobalIndex>()));
      const auto node = static_cast<int>(std::upper_bound(starts.begin(), starts.end(), unknown) -
                                         starts.begin()) -
                        1;
      replies[rank].write(
          unknown < 0 ? Place{-1, 0, 0}
                      : Place{node, starts[node + 1] - starts[node], unknown - starts[node]});
    }
  }
  replies = rows.comm.exchange(std::move(replies));
  for (std::size_t k = 0; k < remote.size(); ++k) {
    const auto place = replies[owners[k]].read<Place>();
    const int node = place.node < 0 ? -1 : space.include({owners[k], place.node}, place.size);
    unknowns[remote[k]] = node < 0 ? -1 : space.starts()[node] + place.offset;
  }
  return unknowns;
}

Graph groupIntoNodes(const Graph& sets, const std::vector<bool>& apart) {
  const std::vector<int> leader = findLeaders(sets, apart);
  std::vector<int> nodeOf(apart.size(), -1);
  int nodes = 0;
  for (std::size_t row = 0; row < apart.size(); ++row) {
    if (nodeOf[leader[row]] < 0) nodeOf[leader[row]] = nodes++;
    nodeOf[row] = nodeOf[leader[row]];
  }
  if (!isLocal(sets, nodeOf, nodes)) {
    const std::vector<int> place = breadthFirstPlaces(sets, nodeOf, nodes);
    for (int& node : nodeOf) node = place[node];
  }
  return membersOf(nodeOf, nodes);
}

BlockMatrix toBlocks(const SparseRows& matrix, const Numbering& numbering,
                     const std::vector<int>& unknownOfColumn, const NodeSpace& columns,
                     bool square) {
  const std::vector<int>& starts = numbering.starts;
  const auto nodes = static_cast<int>(starts.size()) - 1;
  const std::vector<int> nodeOf = rangeOfEach(columns.starts());
  // Calls visit(row in the node, unknown of the column, value) for the entries of a node's rows.
  const auto forEntries = [&](int node, const auto& visit) {
    for (int i = starts[node]; i < starts[node + 1]; ++i) {
      const int row = numbering.rowOfUnknown[i];
      for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
        const int column = matrix.columns[k];
        if (unknownOfColumn[column] >= 0) {
          visit(i - starts[node], unknownOfColumn[column], matrix.values[k]);
        } else if (matrix.columnIds[column] == matrix.rows.ids[row]) {
          visit(i - starts[node], i, matrix.values[k]);
        }
      }
    }
  };

  Graph blocks;
  blocks.entries.reserve(matrix.starts.back() + nodes);
  std::vector<int> lastSeenIn(columns.size(), -1);
  for (int node = 0; node < nodes; ++node) {
    const auto include = [&](int other) {
      if (lastSeenIn[other] != node) blocks.entries.push_back(other);
      lastSeenIn[other] = node;
    };
    forEntries(node, [&](int, int unknown, double) { include(nodeOf[unknown]); });
    if (square) include(node);
    blocks.closeRow();
  }

  BlockMatrix result = makeBlockMatrix(starts, columns.starts(), std::move(blocks));
  const auto values = Kokkos::create_mirror_view(Kokkos::HostSpace(), result.values);
  std::vector<int> placeInPanel(columns.unknowns());
  for (int node = 0; node < nodes; ++node) {
    const int height = result.height(node);
    int place = 0;
    for (const int other : result.blocks[node]) {
      for (int j = result.columnStarts[other]; j < result.columnStarts[other + 1];
           ++j, place += height) {
        placeInPanel[j] = place;
      }
    }
    double* panel = values.data() + result.panelStarts[node];
    std::fill_n(panel, place, 0.0);
    forEntries(
        node, [&](int i, int unknown, double value) { panel[placeInPanel[unknown] + i] += value; });
  }
  Kokkos::deep_copy(result.values, values);
  return result;
}

}  // namespace MueLuAMGe
