#include "solve/Parts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "kernels/sparse/Components.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

using Link = std::array<long long, 2>;

/// For each piece that is joined to one on another rank, the least of all that it is joined with.
/// A link counts only if it is there in both directions.
std::map<long long, long long> joinPieces(const Communicator& comm, const std::set<Link>& own) {
  Message mine;
  for (const Link& link : own) mine.write(link);
  std::set<Link> links;
  for (Message& message : comm.gatherAll(mine)) {
    while (!message.atEnd()) links.insert(message.read<Link>());
  }
  std::map<long long, long long> parent;
  const auto root = [&](long long piece) {
    parent.emplace(piece, piece);
    while (parent[piece] != piece) piece = parent[piece] = parent[parent[piece]];
    return piece;
  };
  for (const auto& [from, to] : links) {
    if (from > to || links.count({to, from}) == 0) continue;
    const long long one = root(from);
    const long long other = root(to);
    parent[std::max(one, other)] = std::min(one, other);
  }
  for (auto& [piece, least] : parent) least = root(piece);
  return parent;
}

}  // namespace

Parts::Parts(const CrsMatrix& matrix, const OneColumn& weights, double least)
    : comm_(communicatorOf(*matrix.getRowMap())) {
  MultiVector room;
  const Components pieces =
      findComponents(deviceRowsOf(matrix), rowsOfColumns(matrix), readColumn(weights, 0).values,
                     readColumn(onColumnMap(matrix, weights, room), 0).values, least);
  const std::vector<int>& firstRow = pieces.firstRowOf;
  const auto rows = static_cast<int>(firstRow.size());
  const long long offset = comm_.sumBefore(rows);
  std::vector<double> labels(rows);
  for (int row = 0; row < rows; ++row) labels[row] = static_cast<double>(offset + firstRow[row]);

  std::map<long long, long long> joined;
  if (comm_.size() > 1) {
    const std::vector<double> ofColumn =
        entriesOnColumns(matrix, columnOf(matrix.getRowMap(), labels));
    std::set<Link> links;
    for (const auto& [row, column] : pieces.toOtherRanks)
      links.insert({offset + firstRow[row], std::llround(ofColumn[column])});
    joined = joinPieces(comm_, links);
  }
  std::map<long long, int> numberOfShared;
  for (const auto& [piece, first] : joined) numberOfShared.emplace(first, numberOfShared.size());
  size_ = shared_ = static_cast<int>(numberOfShared.size());
  partOfRow_.resize(rows);
  for (int row = 0; row < rows; ++row) {
    if (firstRow[row] < row) {
      partOfRow_[row] = partOfRow_[firstRow[row]];
      labels[row] = labels[firstRow[row]];
    } else if (const auto shared = joined.find(offset + row); shared != joined.end()) {
      partOfRow_[row] = numberOfShared[shared->second];
      labels[row] = static_cast<double>(shared->second);
    } else {
      partOfRow_[row] = size_++;
    }
  }
  labels_ = columnOf(matrix.getRowMap(), labels);
}

std::vector<double> Parts::maxima(const std::vector<double>& values) const {
  std::vector<double> maxima(size_);
  for (std::size_t row = 0; row < values.size(); ++row)
    maxima[partOfRow_[row]] = std::max(maxima[partOfRow_[row]], values[row]);
  combineShared(maxima, 1, MPI_MAX);
  return maxima;
}

void Parts::combineShared(std::vector<double>& values, int width, MPI_Op operation) const {
  if (shared_ > 0)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), shared_ * width, MPI_DOUBLE, operation, comm_.raw());
}

}  // namespace MueLuAMGe
