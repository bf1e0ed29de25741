#include "elements/direct/PivotingSolver.hpp"

#include <cmath>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

std::vector<int> countOfEachRank(const Communicator& comm, int own) {
  std::vector<int> counts(comm.size());
  MPI_Allgather(&own, 1, MPI_INT, counts.data(), 1, MPI_INT, comm.raw());
  return counts;
}

/// The pattern of the whole matrix on rank 0, with the nodes numbered rank by rank.
HostBlocks gatherPattern(const BlockSystem& system) {
  const NodeSpace& nodes = system.nodes;
  const std::vector<int> firstNode = startsOf(countOfEachRank(nodes.comm(), nodes.owned()));
  Mail mail;
  Message& mine = mail[0];
  for (int node = 0; node < nodes.owned(); ++node) {
    mine.write(nodes.sizeOf(node));
    mine.write(system.scaled.panelStarts[node + 1] - system.scaled.panelStarts[node]);
    mine.write(system.scaled.blocks[node].size());
    for (const int other : system.scaled.blocks[node])
      mine.write(firstNode[nodes.idOf(other).rank] + nodes.idOf(other).index);
  }
  HostBlocks whole;
  for (auto& [rank, message] : nodes.comm().exchange(std::move(mail))) {
    while (!message.atEnd()) {
      whole.starts.push_back(whole.starts.back() + message.read<int>());
      whole.panelStarts.push_back(whole.panelStarts.back() + message.read<Offset>());
      for (int count = message.read<int>(); count > 0; --count)
        whole.blocks.entries.push_back(message.read<int>());
      whole.blocks.closeRow();
    }
  }
  return whole;
}

void gatherValues(const BlockSystem& system, HostBlocks& whole) {
  const Communicator& comm = system.nodes.comm();
  const auto count = static_cast<int>(system.scaled.nonzeros());
  const std::vector<int> counts = countOfEachRank(comm, count);
  whole.values.resize(whole.panelStarts.back());
  MPI_Gatherv(onHost(system.scaled.values).data(), count, MPI_DOUBLE, whole.values.data(),
              counts.data(), startsOf(counts).data(), MPI_DOUBLE, 0, comm.raw());
}

void requireRoom(double entries, Precision precision, int megabytes, int rows) {
  const double needed =
      std::ceil(entries * (precision == Precision::single ? sizeof(float) : sizeof(double)) / 1e6);
  if (needed <= megabytes) return;
  throw InputError(
      "a factor of the " + std::to_string(rows) + " rows of the coarsest level needs " +
      std::to_string(std::llround(needed)) + " MB or more; raise \"coarse: max megabytes\" from " +
      std::to_string(megabytes) + ", or coarsen faster with \"agglomeration: layers\"");
}

}  // namespace

PivotingSolver::PivotingSolver(const BlockSystem& system, Precision precision, int megabytes)
    : comm_(system.nodes.comm()),
      scaling_(system),
      counts_(countOfEachRank(comm_, system.nodes.ownedUnknowns())),
      starts_(startsOf(counts_)),
      precision_(precision),
      own_(zeros<double>("coarsest vector", system.nodes.ownedUnknowns())),
      ownOnHost_(Kokkos::create_mirror_view(Kokkos::HostSpace(), own_)),
      all_(comm_.rank() == 0 ? starts_.back() : 0) {
  const double nonzeros = comm_.sum(static_cast<double>(system.scaled.nonzeros()));
  requireRoom(nonzeros / 2, precision, megabytes, starts_.back());
  if (nonzeros > std::numeric_limits<int>::max()) {
    throw InputError(
        "the coarsest level has more entries than one rank can gather; coarsen faster with "
        "\"agglomeration: layers\"");
  }
  matrix_ = gatherPattern(system);
  comm_.together([&] {
    if (comm_.rank() == 0) tree_ = planFronts(matrix_.blocks, matrix_.starts);
    requireRoom(tree_.entries, precision, megabytes, starts_.back());
  });
  gatherValues(system, matrix_);
  factorMatrix();
}

void PivotingSolver::factorMatrix() {
  comm_.together([&] {
    if (comm_.rank() == 0) factors_.emplace(matrix_, tree_, precision_);
  });
  nullPivots_ = static_cast<int>(comm_.max(factors_ ? factors_->nullPivots() : 0));
}

void PivotingSolver::gatherOwn() const {
  Kokkos::deep_copy(ownOnHost_, own_);
  MPI_Gatherv(ownOnHost_.data(), counts_[comm_.rank()], MPI_DOUBLE, all_.data(), counts_.data(),
              starts_.data(), MPI_DOUBLE, 0, comm_.raw());
}

void PivotingSolver::shiftDiagonal(double factor, const ConstVector& amounts) {
  combine(factor, amounts, 0, own_, counts_[comm_.rank()]);
  gatherOwn();
  const std::vector<int>& starts = matrix_.starts;
  for (int node = 0; node < matrix_.blocks.size(); ++node) {
    const Offset height = starts[node + 1] - starts[node];
    Offset block = matrix_.panelStarts[node];
    for (const int other : matrix_.blocks[node]) {
      for (int i = 0; other == node && i < height; ++i)
        matrix_.values[block + i * (height + 1)] += all_[starts[node] + i];
      block += height * (starts[other + 1] - starts[other]);
    }
  }
  factorMatrix();
}

void PivotingSolver::settle() {
  matrix_ = {};
  tree_ = {};
}

void PivotingSolver::solve(const ConstVector& b, double keep, const Vector& x) const {
  const int count = counts_[comm_.rank()];
  scaling_.enter(b, own_);
  gatherOwn();
  if (factors_) factors_->solve(all_.data());
  MPI_Scatterv(all_.data(), counts_.data(), starts_.data(), MPI_DOUBLE, ownOnHost_.data(), count,
               MPI_DOUBLE, 0, comm_.raw());
  Kokkos::deep_copy(own_, ownOnHost_);
  scaling_.leave(own_, keep, x);
}

}  // namespace MueLuAMGe
