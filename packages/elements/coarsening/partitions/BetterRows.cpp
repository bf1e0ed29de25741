#include "elements/coarsening/partitions/BetterRows.hpp"

#include <algorithm>
#include <array>

#include "elements/coarsening/partitions/Zoltan2Parts.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/StiffPairs.hpp"
#include "elements/tuning/Tuning.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Groups of rows, each known by one of them, which may lie on another rank.
struct RowGroups {
  NodeSpace leaders;  ///< whose owned nodes are this rank's rows
  std::vector<int> ofRow = {};

  std::vector<int> ofColumns(const SparseRows& matrix) {
    std::vector<int> groups;
    for (const NodeId id :
         matrix.rows.valuesAt(matrix.columnIds, [&](int row) { return leaders.idOf(ofRow[row]); }))
      groups.push_back(leaders.include(id, 1));
    return groups;
  }

  /// The rows of each on all ranks.
  std::vector<double> sizes() const {
    std::vector<double> counts(leaders.size(), 0.0);
    for (const int group : ofRow) ++counts[group];
    const Vector all = upload("sizes of groups", counts);
    const Halo halo(leaders);
    halo.accumulate(all);
    halo.update(all);
    return download(all);
  }

  double ownLeaders() const {
    double count = 0;
    for (int row = 0; row < leaders.owned(); ++row) count += ofRow[row] == row ? 1 : 0;
    return count;
  }

  double rowsAwayFromLeader() const {
    return leaders.comm().sum(static_cast<double>(std::count_if(
        ofRow.begin(), ofRow.end(), [&](int group) { return group >= leaders.owned(); })));
  }
};

/// Runs of so many rows or, if that is 1, the rows with the same columns.
RowGroups nodesOfRows(const SparseRows& matrix, int together) {
  const RowMap& rows = matrix.rows;
  RowGroups nodes{{rows.comm, diagonalGraph(rows.size()).starts}, std::vector<int>(rows.size())};
  for (int row = 0; row < rows.size(); ++row) nodes.ofRow[row] = row / together * together;
  if (together > 1) return nodes;
  std::vector<std::uint64_t> signatures(rows.size(), 0);
  forEachRow("sign rows", matrix, [&](int row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      signatures[row] += scramble(matrix.columnIds[matrix.columns[k]]);
  });
  const std::vector<std::uint64_t> ofColumn = valuesOnColumns(matrix, signatures);
  const std::vector<int> itself = nodes.ofColumns(matrix);
  for (int row = 0; row < rows.size(); ++row) {
    GlobalIndex lowest = rows.ids[row];
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const int column = matrix.columns[k];
      if (ofColumn[column] != signatures[row] || matrix.columnIds[column] > lowest) continue;
      lowest = matrix.columnIds[column];
      nodes.ofRow[row] = itself[column];
    }
  }
  return nodes;
}

/// Whether far more entries lie between ranks than between compact parts of that size.
bool isScattered(const SparseRows& matrix, const RowGroups& nodes) {
  using namespace Tuning::Moving;
  const std::vector<int> rowOf = matrix.rows.rowsOf(matrix.columnIds);
  const auto remote = std::count_if(matrix.columns, matrix.columns + matrix.starts.back(),
                                    [&](int column) { return rowOf[column] < 0; });
  const std::vector<double> sums = matrix.rows.comm.sum(
      {static_cast<double>(remote), static_cast<double>(matrix.starts.back()),
       1.0 * matrix.rows.size(), nodes.ownLeaders(), matrix.rows.size() > 0 ? 1.0 : 0.0});
  const double rowLength = sums[1] / sums[2];
  const double reach = rowLength / (sums[2] / sums[4]);  // of a row, over a rank's rows
  const bool isFlat = rowLength * sums[3] / sums[2] < kNeighboursInSolids;
  return sums[0] / sums[1] > (isFlat
                                  ? std::max(kHarmlessIfFlat, kRemoteIfFlat * std::sqrt(reach))
                                  : std::max(kHarmlessIfSolid, kRemoteIfSolid * std::cbrt(reach)));
}

/// The stiff pairs of nodes, as far as this rank's rows show them.
std::vector<StiffPair> pairsOfNodes(const SparseRows& matrix, RowGroups& nodes,
                                    std::vector<StiffPair> couplings) {
  std::vector<int> leader = nodes.ofRow;
  for (const int node : nodes.ofColumns(matrix)) leader.push_back(node);
  std::vector<int> sizes(nodes.leaders.size(), 0);
  for (const int node : nodes.ofRow) ++sizes[node];
  for (StiffPair& pair : couplings) pair.second += matrix.rows.size();
  return pairsOfGroups(couplings, leader, sizes);
}

/// The nodes that the pairs connect. Those that are too many to be joined stay as they are.
RowGroups linesOfNodes(const RowGroups& nodes, const std::vector<StiffPair>& pairs) {
  using namespace Tuning::Moving;
  const NodeSpace& space = nodes.leaders;
  Graph links;
  for (const StiffPair& pair : pairs) links.appendRow(std::array{pair.first, pair.second});
  const Graph around = multiply(transpose(links, space.size()), links, space.size());
  std::vector<std::int64_t> labels(space.size());
  for (int node = 0; node < space.size(); ++node) labels[node] = space.idOf(node).key();
  std::vector<int> changed = diagonalGraph(space.size()).entries;
  for (int round = 0; round < Tuning::Joining::kLongestLine; ++round) {
    // From the highest label down, so that each node is reached once.
    std::sort(changed.begin(), changed.end(), [&](int a, int b) { return labels[a] < labels[b]; });
    while (!changed.empty()) {
      const int node = changed.back();
      changed.pop_back();
      for (const int other : around[node]) {
        if (labels[other] >= labels[node]) continue;
        labels[other] = labels[node];
        changed.push_back(other);
      }
    }
    const std::vector<std::int64_t> before = std::exchange(labels, highestOverRanks(space, labels));
    for (int node = 0; node < space.size(); ++node) {
      if (labels[node] != before[node]) changed.push_back(node);
    }
    if (!space.comm().any(!changed.empty())) break;
  }
  RowGroups lines = nodes;
  for (int& group : lines.ofRow) group = lines.leaders.include(NodeId::withKey(labels[group]), 1);
  const std::vector<double> sizes = lines.sizes();
  for (std::size_t row = 0; row < lines.ofRow.size(); ++row) {
    if (sizes[lines.ofRow[row]] > kLargestGroup) lines.ofRow[row] = nodes.ofRow[row];
  }
  return lines;
}

/// For each group, the rank that has most of its rows.
std::vector<int> mainRanksOf(const RowGroups& groups) {
  const NodeSpace& space = groups.leaders;
  const std::int64_t ranks = space.comm().size();
  std::vector<std::int64_t> bids(space.size(), space.comm().rank());
  for (const int group : groups.ofRow) bids[group] += ranks;
  std::vector<int> winners;
  for (const std::int64_t bid : highestOverRanks(space, bids))
    winners.push_back(static_cast<int>(bid % ranks));
  return winners;
}

/// Whether the busiest rank would get far more rows than it has.
bool wouldBeUneven(const RowGroups& groups, const std::vector<int>& rankOfGroup) {
  const Communicator& comm = groups.leaders.comm();
  std::vector<double> rows(comm.size(), 0.0);
  for (const int group : groups.ofRow) ++rows[rankOfGroup[group]];
  rows = comm.sum(rows);
  return *std::max_element(rows.begin(), rows.end()) >
         Tuning::Moving::kImbalance * comm.max(groups.leaders.owned());
}

/// A rank for each group, from a new partition of the graph between them.
std::vector<int> partitionGroups(const SparseRows& matrix, RowGroups& groups) {
  const std::vector<int> ofColumn = groups.ofColumns(matrix);
  const NodeSpace& space = groups.leaders;
  const std::vector<double> sizes = groups.sizes();
  Graph couplings{{matrix.starts.begin(), matrix.starts.end()},
                  {matrix.columns, matrix.columns + matrix.starts.back()}};
  for (int& column : couplings.entries) column = ofColumn[column];
  couplings = multiply(membersOf(groups.ofRow, space.size()), couplings, space.size());
  const std::vector<GlobalIndex> ids = withGhostNodes(space, matrix.rows.ids);

  Mail mail;
  for (int group = 0; group < space.size(); ++group) {
    for (const int other : couplings[group]) {
      Message& message = mail[space.idOf(group).rank];
      message.write(space.idOf(group).index);
      message.write(ids[other]);
    }
  }
  std::vector<std::vector<GlobalIndex>> neighbours(space.owned());
  for (auto& [rank, message] : space.comm().exchange(std::move(mail))) {
    while (!message.atEnd()) {
      std::vector<GlobalIndex>& list = neighbours[message.read<int>()];
      list.push_back(message.read<GlobalIndex>());
    }
  }
  std::vector<DistributedVertex> vertices;
  for (int group = 0; group < space.owned(); ++group) {
    std::vector<GlobalIndex>& list = neighbours[group];
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
    if (sizes[group] > 0) vertices.push_back({ids[group], sizes[group], std::move(list)});
  }
  const std::vector<int> parts = distributedParts(vertices, space.comm());
  std::vector<int> ranks(space.owned());
  for (int group = 0, next = 0; group < space.owned(); ++group)
    ranks[group] = sizes[group] > 0 ? parts[next++] : 0;
  return withGhostNodes(space, std::move(ranks));
}

/// Sends each row's id to its rank, where they come to stand node by node.
std::vector<GlobalIndex> movedIds(const RowMap& rows, const RowGroups& nodes,
                                  const RowGroups& groups, const std::vector<int>& rankOfGroup) {
  struct Row {
    GlobalIndex node;
    GlobalIndex id;
  };
  const std::vector<GlobalIndex> idOfNode = withGhostNodes(nodes.leaders, rows.ids);
  Mail mail;
  for (int row = 0; row < rows.size(); ++row)
    mail[rankOfGroup[groups.ofRow[row]]].write(Row{idOfNode[nodes.ofRow[row]], rows.ids[row]});
  std::vector<Row> arrived;
  for (auto& [rank, message] : rows.comm.exchange(std::move(mail))) {
    while (!message.atEnd()) arrived.push_back(message.read<Row>());
  }
  const bool wereSplit = nodes.rowsAwayFromLeader() > 0;
  std::stable_sort(arrived.begin(), arrived.end(), [&](Row a, Row b) {
    return a.node != b.node ? a.node < b.node : wereSplit && a.id < b.id;
  });
  std::vector<GlobalIndex> ids;
  ids.reserve(arrived.size());
  for (const Row row : arrived) ids.push_back(row.id);
  return ids;
}

}  // namespace

std::optional<std::vector<GlobalIndex>> betterRows(const SparseRows& matrix, int together,
                                                   double joinThreshold) {
  using namespace Tuning::Moving;
  const RowMap& rows = matrix.rows;
  const Communicator& comm = rows.comm;
  if (comm.size() == 1) return std::nullopt;
  RowGroups nodes = nodesOfRows(matrix, together);
  const bool scattered = isScattered(matrix, nodes);
  const std::vector<double> diagonal = summarizeRows(matrix).diagonal;
  std::vector<StiffPair> pairs =
      stiffCouplings(matrix, diagonal, valuesOnColumns(matrix, diagonal), joinThreshold);
  if (comm.any(!pairs.empty())) pairs = pairsOfNodes(matrix, nodes, std::move(pairs));
  const double paired = comm.sum(static_cast<double>(pairs.size()));
  const double leaders = comm.sum(nodes.ownLeaders());
  RowGroups lines =
      paired * Tuning::Joining::kRowsPerPair > leaders ? linesOfNodes(nodes, pairs) : nodes;
  if (!scattered && lines.rowsAwayFromLeader() <= kHarmlessCuts * comm.sum(rows.size()))
    return std::nullopt;
  // Zoltan fails on a graph with next to nothing for each part.
  const bool isLarge = comm.sum(lines.ownLeaders()) >= kFewestGroups * comm.size();
  std::vector<int> ranks = mainRanksOf(lines);
  if (isLarge && (scattered || wouldBeUneven(lines, ranks))) ranks = partitionGroups(matrix, lines);
  return movedIds(rows, nodes, lines, ranks);
}

}  // namespace MueLuAMGe
