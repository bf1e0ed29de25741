#pragma once

#include "cycle/Columns.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe {

/// The sets of rows that strong couplings connect: fields, bodies, or regions of one stiffness.
/// They are the same in any units and on any number of ranks. Each rank numbers first the parts
/// that several ranks share, all alike, and then its own.
class Parts {
 public:
  /// A coupling is strong if both w_i |a_ij| w_j and w_j |a_ji| w_i exceed `least`. Collective.
  Parts(const CrsMatrix& matrix, const OneColumn& weights, double least);

  int size() const { return size_; }
  int operator[](int row) const { return partOfRow_[row]; }

  /// For each row, a number that only the rows of its part have, on any rank.
  const OneColumn& labels() const { return labels_; }

  /// Entry part * width + k sums term(row, k) over the rows of that part. Collective.
  template <class Term>
  std::vector<double> sums(int width, const Term& term) const {
    std::vector<double> sums(static_cast<std::size_t>(size_) * width);
    for (int k = 0; k < width; ++k) {
      for (int row = 0, rows = static_cast<int>(partOfRow_.size()); row < rows;) {
        const int part = partOfRow_[row];
        double sum = 0;
        for (; row < rows && partOfRow_[row] == part; ++row) sum += term(row, k);
        sums[static_cast<std::size_t>(part) * width + k] += sum;
      }
    }
    combineShared(sums, width, MPI_SUM);
    return sums;
  }
  template <class Term>
  std::vector<double> sums(const Term& term) const {
    return sums(1, [&](int row, int /*k*/) { return term(row); });
  }

  /// The largest of 0 and a value of the rows, for each part. Collective.
  std::vector<double> maxima(const std::vector<double>& values) const;

  /// The sum of term(part) over the parts of all ranks. Collective.
  template <class Term>
  double total(const Term& term) const {
    double sum = 0;
    for (int part = comm_.rank() == 0 ? 0 : shared_; part < size_; ++part) sum += term(part);
    return comm_.sum(sum);
  }

 private:
  void combineShared(std::vector<double>& values, int width, MPI_Op operation) const;

  Communicator comm_;
  int size_ = 0;
  int shared_ = 0;
  std::vector<int> partOfRow_;
  OneColumn labels_;
};

}  // namespace MueLuAMGe
