#pragma once

#include "kernels/sparse/Vectors.hpp"
#include "parallel/MpiBuffer.hpp"
#include "parallel/NodeSpace.hpp"

namespace MueLuAMGe {

/// Keeps the ghost entries of vectors on a NodeSpace in step with their owners. Unlike a Tpetra
/// Import it can receive from some neighbours before others, which Gauss-Seidel needs.
class Halo {
 public:
  /// Collective.
  explicit Halo(const NodeSpace& space);

  /// Makes all vectors wide ones.
  void widen();

  /// The ranks that this one sends to or receives from.
  std::vector<int> neighbours() const;

  /// Copies the owners' entries to the ghosts.
  void update(const Vector& x) const;

  /// Adds the ghosts' entries to the owners.
  void accumulate(const Vector& x) const;

  /// update() in steps: one send() and, before or after it, a receive() for each neighbour; then
  /// finish(). Neighbours are numbered as in neighbours().
  void send(const Vector& x) const;
  void receive(int neighbour, const Vector& x) const;
  void finish() const;

 private:
  /// Unknowns that travel together, and their buffers.
  struct Parcel {
    Array<int> unknowns;
    MpiBuffer values;
  };
  struct Link {
    int rank;
    Parcel owned;
    Parcel ghosts;
  };

  void post(const Parcel& parcel, int rank, const Vector& x) const;
  void take(const Parcel& parcel, int rank, double keep, const Vector& x) const;

  MPI_Comm comm_;
  std::vector<Link> links_;
  mutable std::vector<MPI_Request> sends_;
};

/// Values of the owned unknowns, followed by those of the ghosts. Collective.
Vector withGhosts(const NodeSpace& space, const ConstVector& owned);

}  // namespace MueLuAMGe
