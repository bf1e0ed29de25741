#pragma once

// A direct solver orders and scales on rank 0, where the rows are numbered rank by rank.

#include "elements/level/MatrixChecks.hpp"

namespace MueLuAMGe {

/// Moves values between their owners and rank 0. All calls are collective.
class Gathering {
 public:
  Gathering(const Communicator& comm, std::size_t count);

  /// Every rank's values on rank 0, and none on the others.
  template <class T>
  std::vector<T> gather(std::vector<T> own) const {
    if (comm_.size() == 1) return own;
    std::vector<T> all;
    comm_.together([&] { all.resize(comm_.rank() == 0 ? starts_.back() : 0); });
    gather(own.data(), all.data());
    return all;
  }
  template <class T>
  void gather(const T* own, T* all) const {
    static_assert(std::is_same_v<T, int> || std::is_same_v<T, double>);
    MPI_Datatype type = std::is_same_v<T, int> ? MPI_INT : MPI_DOUBLE;
    MPI_Gatherv(own, counts_[comm_.rank()], type, all, counts_.data(), starts_.data(), type, 0,
                comm_.raw());
  }
  void scatter(const double* all, double* own) const;

 private:
  Communicator comm_;
  std::vector<int> counts_;
  std::vector<int> starts_;
};

/// The number on rank 0 of each row and column of this rank. Collective.
struct Places {
  /// Columns of the rows that are `dropped` get -1.
  Places(const SparseRows& matrix, const std::vector<bool>& dropped);

  int firstRow;
  std::vector<int> ofColumn;
};

/// A whole matrix on rank 0, by coordinates that count from 1; empty on other ranks. Each row ends
/// with its diagonal entry, and has no other zeros.
struct GatheredMatrix {
  bool symmetric;  ///< if so, only the lower triangle is here
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> values;
  std::vector<int> diagonal;  ///< the position of each row's
  /// Rows with one stored pattern, as a node's unknowns have, share this number.
  std::vector<int> groupOfRow;
  int groups = 0;

  int size() const { return static_cast<int>(diagonal.size()); }
};

/// Of a symmetric matrix, drops the columns of rows that hold only a diagonal. Collective.
GatheredMatrix gatherMatrix(const SparseRows& matrix, const RowSummary& summary, bool symmetric);

}  // namespace MueLuAMGe
