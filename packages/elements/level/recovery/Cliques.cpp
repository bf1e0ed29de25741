#include "elements/level/recovery/Cliques.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace MueLuAMGe {
namespace {

/// An order of the row nodes that all ranks share. A coupling is known by its block in the row of
/// its earlier node, and a clique belongs to the owner of its earliest.
std::vector<std::int64_t> sharedOrder(const CoupledPoints& points) {
  std::vector<std::int64_t> keys(points.scaled.rowNodes());
  for (int node = 0; node < points.scaled.rowNodes(); ++node)
    keys[node] = points.space.idOf(node).key();
  return keys;
}

/// Grows a maximal clique from each coupling of an owned node that no clique holds yet.
class CliqueFinder {
 public:
  CliqueFinder(const CoupledPoints& points, const std::vector<std::int64_t>& keys)
      : graph_(points.scaled.blocks),
        keys_(keys),
        owned_(points.space.owned()),
        slotOf_(points.space.size(), 0),
        counts_(graph_.entries.size(), 0) {
    for (int node = 0; node < graph_.size(); ++node)
      joins_.push_back(!points.isLeftOut(node) && !isHub(graph_, node) ? 1 : 0);
  }

  /// Stops and returns false once the cliques list more than so many blocks.
  bool cover(std::size_t mostBlocks, Cliques& cliques) {
    for (int root = 0; root < owned_; ++root) {
      if (joins_[root] == 0) continue;
      around_ = graph_[root];
      const Count* counts = counts_.data() + graph_.starts[root];
      for (int k = 0; k < around_.size(); ++k) slotOf_[around_[k]] = k + 1;
      for (int k = 0; k < around_.size(); ++k) {
        if (counts[k] != 0 || around_[k] == root || joins_[around_[k]] == 0) continue;
        grow(root, k + 1);
        record(cliques);
        if (cliques.blocks.size() > mostBlocks) return false;
      }
      for (const int node : around_) slotOf_[node] = 0;
    }
    return true;
  }

  /// How many cliques of any rank hold a block that has an owned node.
  int countOf(int block) const { return counts_[block]; }

 private:
  using Count = std::uint16_t;
  static constexpr int kMostMembers = 128;

  // The root's neighbours have the slots 1, 2, ...; all other nodes have slot 0.
  int nodeIn(int slot) const { return around_[slot - 1]; }
  int* blocksOf(int member) { return table_.data() + Offset{member} * (around_.size() + 1); }

  void grow(int root, int seed) {
    const int slots = around_.size() + 1;
    table_.resize(std::max(table_.size(), std::size_t{1} * std::min(slots, kMostMembers) * slots));
    candidates_.resize(std::max<std::size_t>(candidates_.size(), slots));
    int* candidates = candidates_.data();
    std::iota(candidates, candidates + slots - 1, 1);
    int left = slots - 1;
    const auto take = [&](int slot) {
      int* blocks = blocksOf(size_);
      members_[size_++] = slot;
      std::fill_n(blocks, slots, -1);
      const int* slotOf = slotOf_.data();
      const int* columns = graph_.entries.data();
      for (int b = graph_.starts[nodeIn(slot)], end = graph_.starts[nodeIn(slot) + 1]; b < end; ++b)
        blocks[slotOf[columns[b]]] = b;
      int kept = 0;
      for (int k = 0; k < left; ++k) {
        const int other = candidates[kept] = candidates[k];
        kept += static_cast<int>(blocks[other] >= 0) & static_cast<int>(other != slot);
      }
      left = kept;
    };
    size_ = 0;
    take(seed);
    take(slotOf_[root]);
    const Count* counts = counts_.data() + graph_.starts[root];
    left = static_cast<int>(std::remove_if(candidates, candidates + left,
                                           [&](int slot) { return joins_[nodeIn(slot)] == 0; }) -
                            candidates);
    while (left > 0 && size_ < kMostMembers) {
      const int* uncovered = std::find_if(candidates, candidates + left,
                                          [&](int slot) { return counts[slot - 1] == 0; });
      take(uncovered < candidates + left ? *uncovered : candidates[0]);
    }
  }

  void record(Cliques& cliques) {
    const int size = size_;
    std::array<int, kMostMembers> order;  // NOLINT(*-member-init): it is set as far as it is read
    Count* counts = counts_.data();
    for (int member = 0; member < size; ++member) {
      const int* blocks = blocksOf(member);
      const std::int64_t key = keys_[nodeIn(members_[member])];
      int place = member;
      for (; place > 0 && keys_[nodeIn(members_[order[place - 1]])] > key; --place)
        order[place] = order[place - 1];
      order[place] = member;
      for (int k = 0; k < size; ++k) {
        if (const int block = blocks[members_[k]]; block >= 0) ++counts[block];
      }
    }
    if (nodeIn(members_[order[0]]) >= owned_) return;
    const std::size_t first = cliques.blocks.size();
    cliques.blocks.resize(first + size * (size + 1) / 2);
    int* next = cliques.blocks.data() + first;
    for (int q = 0; q < size; ++q) {
      const int slot = members_[order[q]];
      cliques.nodes.entries.push_back(nodeIn(slot));
      for (int p = 0; p <= q; ++p) *next++ = blocksOf(order[p])[slot];
    }
    cliques.nodes.closeRow();
  }

  const Graph& graph_;
  const std::vector<std::int64_t>& keys_;
  int owned_;
  std::vector<int> slotOf_;
  std::vector<Count> counts_;
  std::vector<char> joins_;  ///< of each row node: whether it may be in a clique
  Indices around_{};
  std::vector<int> candidates_;
  std::array<int, kMostMembers> members_{};  ///< as slots
  int size_ = 0;
  std::vector<int> table_;  ///< for each member and slot, the block or -1
};

/// A cell's stiffness shows in the couplings that it shares with the fewest others, such as the
/// diagonals through a hexahedron. The weight is the mean norm of those, roughly unscaled.
void weighByStiffness(const CoupledPoints& points, const CliqueFinder& finder, Cliques& cliques) {
  constexpr double kLeast = 1e-14;  // of the diagonal; zero couplings must not leave 0 / 0
  const BlockMatrix& a = points.scaled;
  const HostArray<const double> values = onHost(a.values);
  const std::vector<Offset> starts = a.hasUnitColumns() ? std::vector<Offset>() : blockStartsOf(a);
  const auto normOf = [&](int block) {
    if (starts.empty()) return std::abs(values(block));
    const double* first = &values(starts[block]);
    return std::sqrt(std::inner_product(first, values.data() + starts[block + 1], first, 0.0));
  };
  cliques.totals.assign(a.blocks.entries.size(), 0.0);
  const int* blocks = cliques.blocks.data();
  for (int i = 0; i < cliques.nodes.size(); ++i) {
    const Indices nodes = cliques.nodes[i];
    int fewest = std::numeric_limits<int>::max();
    double sum = 0;
    double count = 0;
    const int* block = blocks;
    for (int q = 0; q < nodes.size(); ++q, ++block) {
      for (int p = 0; p < q; ++p, ++block) {
        if (*block < 0 || finder.countOf(*block) > fewest || nodes[p] >= points.space.owned())
          continue;
        if (finder.countOf(*block) < fewest) sum = count = 0;
        fewest = finder.countOf(*block);
        sum += normOf(*block) * points.sizes[nodes[p]] * points.sizes[nodes[q]];
        count += fewest;
      }
    }
    const double weight = std::max(count > 0 ? sum / count : 0,
                                   kLeast * points.sizes[nodes[0]] * points.sizes[nodes[1]]);
    cliques.weights.push_back(weight);
    for (; blocks != block; ++blocks) {
      if (*blocks >= 0) cliques.totals[*blocks] += weight;
    }
  }
  sumOverRanks(points, cliques.totals);
}

/// What no rank has covered, at a hub or between ranks, becomes cliques of two.
void closeGaps(const CoupledPoints& points, const std::vector<std::int64_t>& keys,
               Cliques& cliques) {
  const Graph& graph = points.scaled.blocks;
  for (int row = 0; row < points.space.owned(); ++row) {
    for (int b = graph.starts[row]; !points.isLeftOut(row) && b < graph.starts[row + 1]; ++b) {
      const int column = graph.entries[b];
      if (cliques.totals[b] > 0 || keys[column] <= keys[row] || points.isLeftOut(column)) continue;
      cliques.nodes.appendRow(std::array{row, column});
      cliques.blocks.insert(cliques.blocks.end(), {-1, b, -1});
      cliques.weights.push_back(cliques.totals[b] = 1);
    }
  }
}

}  // namespace

void sumOverRanks(const CoupledPoints& points, std::vector<double>& totals) {
  const Graph& graph = points.scaled.blocks;
  const Communicator& comm = points.space.comm();
  Mail mail;
  std::vector<std::pair<int, int>> sent;  // rank and block
  for (int ghost = points.space.owned(); ghost < graph.size(); ++ghost) {
    const NodeId row = points.space.idOf(ghost);
    for (int b = graph.starts[ghost]; row.rank > comm.rank() && b < graph.starts[ghost + 1]; ++b) {
      const int column = graph.entries[b];
      if (column >= graph.size() || points.space.idOf(column).key() < row.key()) continue;
      mail[row.rank].write(row.index);
      mail[row.rank].write(points.space.idOf(column).key());
      mail[row.rank].write(totals[b]);
      sent.emplace_back(row.rank, b);
    }
  }
  std::vector<std::pair<int, int>> received;
  for (auto& [rank, message] : comm.exchange(std::move(mail))) {
    while (!message.atEnd()) {
      const Indices row = graph[message.read<int>()];
      const auto key = message.read<std::int64_t>();
      const int* column = std::find_if(
          row.begin(), row.end(), [&](int node) { return points.space.idOf(node).key() == key; });
      received.emplace_back(rank, static_cast<int>(column - graph.entries.data()));
      totals[received.back().second] += message.read<double>();
    }
  }
  Mail replies;
  for (const auto& [rank, block] : received) replies[rank].write(totals[block]);
  replies = comm.exchange(std::move(replies));
  for (const auto& [rank, block] : sent) totals[block] = replies[rank].read<double>();
}

std::optional<Cliques> coverByCliques(const CoupledPoints& points) {
  constexpr std::size_t kMostPerBlock = 4;  // trilinear hexahedra list 1.3 for each of the matrix
  const std::vector<std::int64_t> keys = sharedOrder(points);
  const std::size_t mostBlocks = kMostPerBlock * points.scaled.blocks.entries.size();
  Cliques cliques;
  reserveLarge(cliques.blocks, mostBlocks / 2);
  reserveLarge(cliques.totals, points.scaled.blocks.entries.size());
  CliqueFinder finder(points, keys);
  if (points.space.comm().any(!finder.cover(mostBlocks, cliques))) return std::nullopt;
  weighByStiffness(points, finder, cliques);
  closeGaps(points, keys, cliques);
  return cliques;
}

}  // namespace MueLuAMGe
