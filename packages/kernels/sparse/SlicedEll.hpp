#pragma once

#include "kernels/sparse/BlockMatrix.hpp"
#include "kernels/sparse/Schedule.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// How the cycle stores its matrices. Vectors and sums are always in double.
enum class Precision { single, full };

/// The blocks of a matrix that go into a SlicedEll, given a position for each node.
enum class Part { all, lower, lowerAndDiagonal, upper };

template <class Value>
struct Slices;

/// A matrix laid out for the cycle, which is bound by memory traffic: a node's rows are cut into
/// slices that fit vector registers, each stored column by column with one index to a column.
class SlicedEll {
 public:
  struct Slice {
    std::uint64_t firstValue : 56;
    std::uint64_t height : 8;
    std::uint32_t firstColumn;
    int firstRow;
  };

  SlicedEll() = default;

  /// Stores the row nodes in the order of `sequence`, by default their own. The lower part holds
  /// the blocks (i, j) with position[j] < position[i], and the upper one those with >.
  SlicedEll(const BlockMatrix& matrix, Precision precision, Part part = Part::all,
            const std::vector<int>& sequence = {}, const std::vector<int>& position = {});

  /// Makes all vectors wide ones. Copies share the matrix, so this suits a copy.
  void widen() { isWide_ = true; }

  int sliceCount() const { return static_cast<int>(slices_.size()) - 1; }

  /// The number of slices that a node of that height becomes.
  static int slicesPerNode(int height);

  /// The bytes of the matrix that one product reads.
  std::size_t bytes() const;

  /// y = factor M x + keep y. With keep = 0, y is not read.
  void multiply(double factor, const ConstVector& x, double keep, const Vector& y) const;

  /// product = b - x - product - M x: the residual of I + M + N, if `product` is N x on entry.
  void finishResidual(const ConstVector& b, const ConstVector& x, const Vector& product) const;

  /// A Gauss-Seidel sweep for I + M + N over the slices of a round, or back over them. On entry
  /// `product` is N x. Row by row, x = b - N x - M x, and `product` becomes M x, which the sweep in
  /// the other direction needs.
  void sweep(const Array<const int>& round, bool back, const ConstVector& b, const Vector& product,
             const Vector& x) const;

  Precision precision() const {
    return singleValues_.size() > 0 ? Precision::single : Precision::full;
  }

  /// For other kernels, in the type that precision() names. Defined in SlicedEllProducts.hpp.
  template <class Value>
  Slices<Value> view() const;

 private:
  friend class TwoWayEll;

  template <class Work>
  void withValues(const Work& work) const;

  Array<Slice> slices_;
  Array<int> columns_;
  Array<float> singleValues_;
  Array<double> fullValues_;
  bool isWide_ = false;
};

/// The rounds over the slices of a matrix whose nodes are stored in the order of a schedule.
Rounds roundsOfSlices(const Schedule& schedule, const BlockMatrix& matrix);

/// A SlicedEll that also multiplies by its transpose.
class TwoWayEll : public SlicedEll {
 public:
  TwoWayEll(const BlockMatrix& matrix, Precision precision);

  /// y += Mᵀ x
  void addTransposed(const ConstVector& x, const Vector& y) const;

 private:
  TwoWayEll(const BlockMatrix& matrix, Precision precision, const Schedule& schedule);

  Rounds rounds_;
};

}  // namespace MueLuAMGe
