#include "parallel/RowExchange.hpp"

#include "kernels/sparse/FewRows.hpp"

namespace MueLuAMGe {
namespace {

RowSender::Delivery unpackRows(int rank, Message& message, NodeSpace& columns) {
  RowSender::Delivery delivery{rank, {}, {}};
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

/// The leading rows of `own` plus the delivered ones, whose labels are their row nodes.
BlockMatrix addDeliveries(BlockMatrix own, std::vector<RowSender::Delivery> deliveries,
                          std::vector<int> rowStarts, const NodeSpace& columns) {
  own.columnStarts = columns.starts();
  if (deliveries.empty() && rowStarts == own.rowStarts) return own;
  std::vector<BlockTerm> terms;
  terms.reserve(deliveries.size());
  for (auto& delivery : deliveries) terms.push_back({&delivery.matrix, false, delivery.labels});
  return plusRows(own, sumOf(terms, std::move(rowStarts), columns.starts()));
}

}  // namespace

void RowSender::add(int row, int rank, int label) {
  Message& message = mail_[rank];
  message.write(label);
  message.write(matrix_.height(row));
  message.write(matrix_.blocks[row].size());
  for (const int column : matrix_.blocks[row]) {
    message.write(columns_.idOf(column));
    message.write(columns_.sizeOf(column));
  }
  message.write(values_.data() + matrix_.panelStarts[row],
                matrix_.panelStarts[row + 1] - matrix_.panelStarts[row]);
}

std::vector<RowSender::Delivery> RowSender::deliver(NodeSpace& arrivalColumns) {
  std::vector<Delivery> deliveries;
  for (auto& [rank, message] : columns_.comm().exchange(std::move(mail_))) {
    deliveries.push_back(unpackRows(rank, message, arrivalColumns));
  }
  for (Delivery& delivery : deliveries) delivery.matrix.columnStarts = arrivalColumns.starts();
  return deliveries;
}

BlockMatrix withGhostRows(BlockMatrix owned, const NodeSpace& rows, NodeSpace& columns) {
  RowSender sender(owned, columns);
  for (const auto& [rank, nodes] : nodesWantedBy(rows)) {
    for (const int node : nodes) sender.add(node, rank, 0);
  }
  auto ghosts = ghostsByOwner(rows);
  const std::vector<int> rowStarts = rows.starts();  // `rows` may be `columns`, and grow
  auto deliveries = sender.deliver(columns);
  for (auto& delivery : deliveries) delivery.labels = ghosts[delivery.rank];
  return addDeliveries(std::move(owned), std::move(deliveries), rowStarts, columns);
}

BlockMatrix sumAtOwners(BlockMatrix partial, const NodeSpace& rows, NodeSpace& columns) {
  RowSender sender(partial, columns);
  for (int node = rows.owned(); node < partial.rowNodes(); ++node) {
    if (partial.blocks[node].size() > 0)
      sender.add(node, rows.idOf(node).rank, rows.idOf(node).index);
  }
  auto deliveries = sender.deliver(columns);
  return addDeliveries(std::move(partial), std::move(deliveries), rows.ownedStarts(), columns);
}

}  // namespace MueLuAMGe
