#include "parallel/RowExchange.hpp"

#include "kernels/sparse/FewRows.hpp"

namespace MueLuAMGe {
namespace {

/// The rows that came from one rank.
struct Delivery {
  int rank;
  BlockMatrix matrix;
  std::vector<int> labels;
};

/// Row node `row` is to arrive on `rank` with that label.
struct Shipment {
  int row;
  int rank;
  int label;
};

Delivery unpackRows(int rank, Message& message, NodeSpace& columns) {
  Delivery delivery{rank, {}, {}};
  BlockMatrix& matrix = delivery.matrix;
  std::vector<double> values;
  while (!message.atEnd()) {
    delivery.labels.push_back(message.read<int>());
    const int height = message.read<int>();
    std::size_t count = 0;
    for (int blocks = message.read<int>(); blocks > 0; --blocks) {
      const auto id = message.read<NodeId>();
      const int width = message.read<int>();
      matrix.blocks.entries.push_back(columns.include(id, width));
      count += static_cast<std::size_t>(width) * height;
    }
    message.readOnto(values, count);
    matrix.blocks.closeRow();
    appendRange(matrix.rowStarts, height);
    matrix.panelStarts.push_back(static_cast<Offset>(values.size()));
  }
  matrix.values = upload("received rows", values);
  return delivery;
}

std::vector<Delivery> deliver(const BlockMatrix& matrix, const std::vector<Shipment>& shipments,
                              NodeSpace& columns) {
  const HostArray<const double> values = onHost(matrix.values);
  Mail mail;
  for (const auto& [row, rank, label] : shipments) {
    Message& message = mail[rank];
    message.write(label);
    message.write(matrix.height(row));
    message.write(matrix.blocks[row].size());
    for (const int column : matrix.blocks[row]) {
      message.write(columns.idOf(column));
      message.write(columns.sizeOf(column));
    }
    message.write(values.data() + matrix.panelStarts[row],
                  matrix.panelStarts[row + 1] - matrix.panelStarts[row]);
  }
  std::vector<Delivery> deliveries;
  for (auto& [rank, message] : columns.comm().exchange(std::move(mail)))
    deliveries.push_back(unpackRows(rank, message, columns));
  for (Delivery& delivery : deliveries) delivery.matrix.columnStarts = columns.starts();
  return deliveries;
}

/// The leading rows of `own` plus the delivered ones, whose labels are their row nodes.
BlockMatrix addDeliveries(BlockMatrix own, std::vector<Delivery> deliveries,
                          std::vector<int> rowStarts, const NodeSpace& columns) {
  own.columnStarts = columns.starts();
  if (deliveries.empty() && rowStarts == own.rowStarts) return own;
  std::vector<BlockTerm> terms;
  terms.reserve(deliveries.size());
  for (auto& delivery : deliveries) terms.push_back({&delivery.matrix, false, delivery.labels});
  return plusRows(own, sumOf(terms, std::move(rowStarts), columns.starts()));
}

}  // namespace

BlockMatrix withGhostRows(BlockMatrix owned, const NodeSpace& rows, NodeSpace& columns) {
  std::vector<Shipment> shipments;
  for (const auto& [rank, nodes] : nodesWantedBy(rows)) {
    for (const int node : nodes) shipments.push_back({node, rank, 0});
  }
  auto ghosts = ghostsByOwner(rows);
  const std::vector<int> rowStarts = rows.starts();  // `rows` may be `columns`, and grow
  auto deliveries = deliver(owned, shipments, columns);
  for (auto& delivery : deliveries) delivery.labels = ghosts[delivery.rank];
  return addDeliveries(std::move(owned), std::move(deliveries), rowStarts, columns);
}

BlockMatrix sumAtOwners(BlockMatrix partial, const NodeSpace& rows, NodeSpace& columns) {
  std::vector<Shipment> shipments;
  for (int node = rows.owned(); node < partial.rowNodes(); ++node) {
    if (partial.blocks[node].size() > 0)
      shipments.push_back({node, rows.idOf(node).rank, rows.idOf(node).index});
  }
  auto deliveries = deliver(partial, shipments, columns);
  return addDeliveries(std::move(partial), std::move(deliveries), rows.ownedStarts(), columns);
}

}  // namespace MueLuAMGe
