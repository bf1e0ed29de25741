#include "cycle/SplitMatrix.hpp"

#include <algorithm>
#include <limits>

#include "kernels/smoothing/SafePivots.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kColourTag = 27183;

struct Colouring {
  int own = 0;
  std::vector<int> ofNeighbours;
};

/// Greedy, in an order that looks random, which keeps the chains of waiting ranks short.
Colouring colourRanks(const Communicator& comm, const std::vector<int>& neighbours) {
  Colouring colouring{0, std::vector<int>(neighbours.size(), -1)};
  std::vector<int>& colours = colouring.ofNeighbours;
  const auto receiveFromThose = [&](bool before) {
    for (std::size_t k = 0; k < neighbours.size(); ++k) {
      if ((scramble(neighbours[k]) < scramble(comm.rank())) != before) continue;
      MPI_Recv(&colours[k], 1, MPI_INT, neighbours[k], kColourTag, comm.raw(), MPI_STATUS_IGNORE);
    }
  };
  receiveFromThose(true);
  while (std::count(colours.begin(), colours.end(), colouring.own) > 0) ++colouring.own;
  std::vector<MPI_Request> sends(neighbours.size());
  for (std::size_t k = 0; k < neighbours.size(); ++k) {
    MPI_Isend(&colouring.own, 1, MPI_INT, neighbours[k], kColourTag, comm.raw(), &sends[k]);
  }
  receiveFromThose(false);
  MPI_Waitall(static_cast<int>(sends.size()), sends.data(), MPI_STATUSES_IGNORE);
  return colouring;
}

BlockMatrix minusIdentity(const BlockMatrix& matrix) {
  const BlockMatrix negative = identityTimes(-1, matrix.rowStarts, matrix.columnStarts);
  return sumOf({{&matrix}, {&negative}}, matrix.rowStarts, matrix.columnStarts);
}

}  // namespace

SplitMatrix::SplitMatrix(const BlockSystem& system, Precision precision)
    : comm_(system.nodes.comm()),
      size_(system.nodes.ownedUnknowns()),
      sizeWithGhosts_(system.nodes.unknowns()),
      isSymmetric_(!system.unsymmetric),
      precision_(precision),
      halo_(system.nodes) {
  const NodeSpace& nodes = system.nodes;
  const BlockMatrix shifted =
      system.unsymmetric ? minusIdentity(*system.unsymmetric) : BlockMatrix();
  const BlockMatrix& matrix = system.unsymmetric ? shifted : system.scaled;
  const std::vector<int> neighbours = halo_.neighbours();
  const Colouring colouring = colourRanks(comm_, neighbours);
  std::map<int, int> ghostPosition;
  for (std::size_t k = 0; k < neighbours.size(); ++k) {
    const bool isEarlier = colouring.ofNeighbours[k] < colouring.own;
    (isEarlier ? earlier_ : later_).push_back(static_cast<int>(k));
    ghostPosition[neighbours[k]] = isEarlier ? -1 : nodes.owned();
  }

  const std::vector<char> touchesGhost = listsWithGhosts(matrix.blocks, nodes);
  std::vector<int> interior;
  std::vector<int> boundary;
  interior.reserve(nodes.owned());
  for (int node = 0; node < nodes.owned(); ++node)
    (touchesGhost[node] != 0 ? boundary : interior).push_back(node);
  const double share = colouring.own / std::max(1.0, comm_.max(colouring.own));
  const auto middle =
      interior.begin() + static_cast<int>(share * static_cast<double>(interior.size()));
  const Graph itself = diagonalGraph(nodes.owned());
  const Footprints footprints{itself, nodes.owned(), &matrix.blocks};
  Schedule schedule;
  schedule.append({interior.begin(), middle}, footprints, matrix.panelStarts);
  boundaryBegin_ = schedule.rounds();
  schedule.append(std::move(boundary), footprints, matrix.panelStarts);
  boundaryEnd_ = schedule.rounds();
  schedule.append({middle, interior.end()}, footprints, matrix.panelStarts);
  rounds_ = roundsOfSlices(schedule, matrix);

  const std::vector<int>& sequence = schedule.runs.entries;
  std::vector<int> position(nodes.size());
  for (int k = 0; k < nodes.owned(); ++k) position[sequence[k]] = k;
  for (int node = nodes.owned(); node < nodes.size(); ++node)
    position[node] = ghostPosition[nodes.idOf(node).rank];
  // The skew parts of the diagonal blocks go into L, where a sweep applies them to the old x.
  lower_ = SlicedEll(matrix, precision, system.unsymmetric ? Part::lowerAndDiagonal : Part::lower,
                     sequence, position);
  upper_ = SlicedEll(matrix, precision, Part::upper, sequence, position);
}

std::shared_ptr<const SplitMatrix> SplitMatrix::widened() const {
  if (!isSymmetric_ || comm_.any(sizeWithGhosts_ > std::numeric_limits<int>::max() / kWide))
    return nullptr;
  const auto wide = std::make_shared<SplitMatrix>(*this);
  wide->size_ *= kWide;
  wide->sizeWithGhosts_ *= kWide;
  wide->halo_.widen();
  wide->lower_.widen();
  wide->upper_.widen();
  return wide;
}

void SplitMatrix::multiply(double factor, const Vector& x, double keep, const Vector& y) const {
  halo_.update(x);
  combine(factor, x, keep, y, size_);
  lower_.multiply(factor, x, 1, y);
  upper_.multiply(factor, x, 1, y);
}

void SplitMatrix::receiveFrom(const std::vector<int>& neighbours, const Vector& x) const {
  for (const int neighbour : neighbours) halo_.receive(neighbour, x);
}

void SplitMatrix::sweepBothWays(const ConstVector& b, const Vector& product,
                                const Vector& x) const {
  const auto sweep = [&](int first, int last) {
    for (int round = first; round < last; ++round)
      lower_.sweep(rounds_[round], false, b, product, x);
    for (int round = first - 1; round >= last; --round)
      upper_.sweep(rounds_[round], true, b, product, x);
  };
  sweep(0, boundaryBegin_);
  receiveFrom(earlier_, x);
  sweep(boundaryBegin_, boundaryEnd_);
  halo_.send(x);
  sweep(boundaryEnd_, rounds_.size());
  receiveFrom(later_, x);
  halo_.finish();

  sweep(rounds_.size(), boundaryEnd_);
  receiveFrom(later_, x);
  sweep(boundaryEnd_, boundaryBegin_);
  halo_.send(x);
  sweep(boundaryBegin_, 0);
  receiveFrom(earlier_, x);
  halo_.finish();
}

}  // namespace MueLuAMGe
