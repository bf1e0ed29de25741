#include <algorithm>

#include "elements/coarsening/partitions/Zoltan2Parts.hpp"
#include "problem/assembly/Steps.hpp"

namespace MueLuAMGe::Assembling {
namespace {

/// Ranges of the input's numbering serve as parts unless they cut more of the couplings than this.
constexpr double kAcceptableCut = 0.1;
/// The largest part over the mean one. All ranks wait for it.
constexpr double kImbalance = 1.03;

/// The sets of two or more nodes that an element or a matrix row couples, each ascending.
Graph findCouplings(Problem& problem, int perNode) {
  Graph sets;
  std::vector<int> nodes;
  const auto add = [&](GlobalIndex id) { nodes.push_back(static_cast<int>(id / perNode)); };
  const auto closeSet = [&] {
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    if (nodes.size() > 1) sets.appendRow(nodes);
    nodes.clear();
  };
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    std::for_each_n(problem.elements.unknowns(e), problem.elements.unknownCount(e), add);
    closeSet();
  }
  std::vector<MatrixEntry>& entries = problem.entries;
  std::sort(entries.begin(), entries.end(), [](auto& a, auto& b) { return a.row < b.row; });
  for (std::size_t i = 0; i < entries.size(); ++i) {
    add(entries[i].column);
    if (i + 1 < entries.size() && entries[i + 1].row / perNode == entries[i].row / perNode)
      continue;
    add(entries[i].row);
    closeSet();
  }
  return sets;
}

/// Ranges if they will do; else bisection by coordinates or, without those, the slower hypergraph.
std::vector<int> partitionNodes(Problem& problem, int perNode, int parts) {
  const Graph sets = findCouplings(problem, perNode);
  const int nodes = checkedIndex(problem.unknowns / perNode);
  std::vector<int> ranges(nodes);
  for (int node = 0; node < nodes; ++node)
    ranges[node] = static_cast<int>(GlobalIndex{node} * parts / nodes);
  int cut = 0;
  for (int set = 0; set < sets.size(); ++set) {
    if (ranges[sets[set][0]] != ranges[sets[set][sets[set].size() - 1]]) ++cut;
  }
  if (nodes < 8 * parts || cut <= kAcceptableCut * sets.size()) return ranges;

  const RowTable& table = problem.coordinates;
  if (table.columns == 0 || static_cast<GlobalIndex>(table.rows.size()) < problem.unknowns)
    return hypergraphParts(transpose(sets, nodes), sets.size(), parts, kImbalance);
  const int dimension = std::min(table.columns, 3);
  std::vector<double> points(static_cast<std::size_t>(nodes) * dimension);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::copy_n(&table.values[i * table.columns], dimension,
                &points[table.rows[i] / perNode * dimension]);
  }
  return bisectionParts(points, dimension, parts);
}

/// Ties go to the higher part. A row's ties go to the lower rank, so the two biases cancel.
int commonestPart(std::vector<int>& parts) {
  std::sort(parts.begin(), parts.end());
  int best = 0;
  std::ptrdiff_t most = 0;
  for (auto run = parts.begin(); run != parts.end();) {
    const auto next = std::upper_bound(run, parts.end(), *run);
    if (next - run >= most) {
      most = next - run;
      best = *run;
    }
    run = next;
  }
  return best;
}

void packByPart(Problem& problem, int ranks, Mail& elementMail, Mail& entryMail) {
  const int perNode = std::max(problem.unknownsPerNode, 1);
  const std::vector<int> partOfNode = partitionNodes(problem, perNode, ranks);
  const Elements& elements = problem.elements;
  std::vector<int> parts;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t count = elements.unknownCount(e);
    parts.clear();
    std::for_each_n(elements.unknowns(e), count,
                    [&](GlobalIndex id) { parts.push_back(partOfNode[id / perNode]); });
    Message& message = elementMail[commonestPart(parts)];
    message.write(count);
    message.write(elements.unknowns(e), count);
    for (std::size_t k = 0; k < count * count; ++k)
      message.write(elements.entry(e, k / count, k % count));
  }
  for (const MatrixEntry& entry : problem.entries) {
    entryMail[partOfNode[entry.row / perNode]].write(entry);
  }
  problem.elements = Elements();
  problem.entries = std::vector<MatrixEntry>();
}

}  // namespace

void spreadIfOnOneRank(Problem& problem, const Communicator& comm) {
  const bool holder = problem.elements.size() > 0 || !problem.entries.empty();
  if (comm.size() == 1 || comm.sum(holder ? 1 : 0) != 1) return;
  Mail elementMail;
  Mail entryMail;
  comm.together([&] {
    if (holder) packByPart(problem, comm.size(), elementMail, entryMail);
  });
  for (auto& [source, message] : comm.exchange(std::move(elementMail))) {
    while (!message.atEnd()) {
      std::vector<GlobalIndex> ids;
      std::vector<double> matrix;
      message.readOnto(ids, message.read<std::size_t>());
      message.readOnto(matrix, ids.size() * ids.size());
      problem.elements.add(ids, matrix);
    }
  }
  for (auto& [source, message] : comm.exchange(std::move(entryMail))) {
    while (!message.atEnd()) problem.entries.push_back(message.read<MatrixEntry>());
  }
}

}  // namespace MueLuAMGe::Assembling
