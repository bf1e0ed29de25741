#include "elements/spaces/prolongators/Rebalancing.hpp"

#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

BlockMatrix onesOn(Graph pattern, int columns) {
  std::vector<int> rowStarts = diagonalGraph(pattern.size()).starts;
  BlockMatrix ones =
      makeBlockMatrix(std::move(rowStarts), diagonalGraph(columns).starts, std::move(pattern));
  Kokkos::deep_copy(ones.values, 1.0);
  return ones;
}

/// The same nodes with one unknown each.
NodeSpace withUnitNodes(const NodeSpace& space) {
  NodeSpace unit(space.comm(), diagonalGraph(space.owned()).starts);
  for (int node = space.owned(); node < space.size(); ++node) unit.include(space.idOf(node), 1);
  return unit;
}

}  // namespace

CoarseGraph coarseGraph(const Prolongator& p, const BlockSystem& system) {
  NodeSpace nodes = withUnitNodes(p.coarse);
  const Graph& supports = p.restriction.blocks;
  const BlockMatrix rows =
      withGhostRows(onesOn(transpose(supports, system.nodes.owned()), nodes.size()),
                    withUnitNodes(system.nodes), nodes);
  Graph pattern = multiply(multiply(supports, system.scaled.blocks, system.nodes.size()),
                           rows.blocks, nodes.size());
  BlockMatrix couplings = sumAtOwners(onesOn(std::move(pattern), nodes.size()), nodes, nodes);
  return {std::move(nodes), std::move(couplings)};
}

Prolongator moveCoarseNodes(const Prolongator& p, const std::vector<int>& owners,
                            std::vector<GlobalIndex>& ids) {
  const NodeSpace& old = p.coarse;
  const Communicator& comm = old.comm();
  Mail nodes;
  for (int node = 0; node < old.owned(); ++node) {
    nodes[owners[node]].write(old.sizeOf(node));
    nodes[owners[node]].write(&ids[old.starts()[node]], old.sizeOf(node));
  }

  ids.clear();
  std::vector<int> starts{0};
  Mail receipts;
  for (auto& [rank, message] : comm.exchange(std::move(nodes))) {
    while (!message.atEnd()) {
      receipts[rank].write(NodeId{comm.rank(), static_cast<int>(starts.size()) - 1});
      const int size = message.read<int>();
      message.readOnto(ids, size);
      appendRange(starts, size);
    }
  }
  receipts = comm.exchange(std::move(receipts));

  std::vector<NodeId> names;
  names.reserve(old.size());
  for (const int owner : owners) names.push_back(receipts[owner].read<NodeId>());
  names = withGhostNodes(old, std::move(names));
  NodeSpace moved(comm, std::move(starts));
  std::vector<int> places(old.size());
  for (int node = 0; node < old.size(); ++node)
    places[node] = moved.include(names[node], old.sizeOf(node));
  BlockMatrix restriction =
      sumOf({{&p.restriction, false, places}}, moved.starts(), p.restriction.columnStarts);
  return {std::move(moved), std::move(restriction)};
}

}  // namespace MueLuAMGe
