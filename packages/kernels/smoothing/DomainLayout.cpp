#include "kernels/smoothing/DomainLayout.hpp"

#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// The couplings within a domain, by the places in its list. `slotOf` is -1 before and after.
void findCouplings(Indices domain, const Graph& blocks, std::vector<int>& slotOf, Graph& inside) {
  inside.starts.resize(1);
  inside.entries.clear();
  for (int k = 0; k < domain.size(); ++k) slotOf[domain[k]] = k;
  for (const int node : domain) {
    for (const int other : blocks[node]) {
      if (slotOf[other] >= 0) inside.entries.push_back(slotOf[other]);
    }
    inside.closeRow();
  }
  for (const int node : domain) slotOf[node] = -1;
}

/// King's order: next comes the node of the front that brings the fewest others into it.
std::vector<int> narrowOrder(const Graph& graph) {
  std::vector<int> unreached(graph.size());
  for (int node = 0; node < graph.size(); ++node) unreached[node] = graph[node].size();
  std::vector<int> order;
  std::vector<char> isReached(graph.size(), 0);
  const auto reach = [&](int node) {
    if (std::exchange(isReached[node], 1) != 0) return;
    order.push_back(node);
    for (const int other : graph[node]) --unreached[other];
  };
  const auto bringsFewer = [&](int a, int b) {
    return std::pair(-isReached[b], unreached[a]) < std::pair(-isReached[a], unreached[b]);
  };
  const std::vector<int> all = diagonalGraph(graph.size()).entries;
  for (int done = 0; done < graph.size(); ++done) {
    if (done == static_cast<int>(order.size()))
      reach(*std::min_element(all.begin(), all.end(), bringsFewer));
    const auto next = std::min_element(order.begin() + done, order.end(), bringsFewer);
    std::rotate(order.begin() + done, next, next + 1);
    for (const int other : graph[order[done]]) reach(other);
  }
  return order;
}

}  // namespace

DomainLayout::DomainLayout(Graph domains, const BlockMatrix& matrix)
    : nodes(std::move(domains)), order(nodes) {
  for (int i = 0; i < nodes.size(); ++i) {
    const int size = widthOf(nodes[i], matrix);
    appendRange(positions.starts, size);
    appendRange(firstColumns.starts, (size + kFactorStrip - 1) / kFactorStrip);
  }
  positions.entries.resize(positions.starts.back());
  firstColumns.entries.resize(firstColumns.starts.back(), std::numeric_limits<int>::max());
  const Shares shares(nodes.size(), workOf(positions) * kFactorStrip);
  shares.run("order domains", [&](int share) {
    std::vector<int> slotOf(matrix.columnNodes(), -1);
    Graph inside;
    for (auto [i, last] = shares[share]; i < last; ++i) {
      const Indices domain = nodes[i];
      findCouplings(domain, matrix.blocks, slotOf, inside);
      std::vector<int> first(domain.size());
      int* ordered = order.entries.data() + order.starts[i];
      int next = 0;
      for (const int k : narrowOrder(inside))
        first[k] = std::exchange(next, next + matrix.width(*ordered++ = domain[k]));
      int* position = positions.entries.data() + positions.starts[i];
      int* firstColumn = firstColumns.entries.data() + firstColumns.starts[i];
      for (int k = 0; k < domain.size(); ++k) {
        int lowest = first[k];
        for (const int other : inside[k]) lowest = std::min(lowest, first[other]);
        for (int row = first[k]; row < first[k] + matrix.width(domain[k]); ++row) {
          int& column = firstColumn[(*position++ = row) / kFactorStrip];
          column = std::min(column, lowest / kFactorStrip * kFactorStrip);
        }
      }
    }
  });
}

int DomainLayout::widestStrip() const {
  int widest = 0;
  for (int domain = 0; domain < firstColumns.size(); ++domain) {
    int end = 0;
    for (const int first : firstColumns[domain])
      widest = std::max(widest, (end += kFactorStrip) - first);
  }
  return widest;
}

Offset DomainLayout::entries(int domain) const {
  Offset count = 0;
  int end = 0;
  for (const int first : firstColumns[domain]) count += (end += kFactorStrip) - first;
  return count * kFactorStrip;
}

}  // namespace MueLuAMGe
