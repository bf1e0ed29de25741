#pragma once

#include <BelosTpetraAdapter.hpp>

#include "cycle/Columns.hpp"

namespace MueLuAMGe {

/// Columns on which Belos' pseudo-block CG works one at a time. Tpetra's inner products of several
/// columns take several times as long, and Belos scales columns by a product with a full matrix.
struct LoadBlock : MultiVector {
  using MultiVector::MultiVector;
  /// A view of the same entries.
  explicit LoadBlock(const MultiVector& columns) : MultiVector(columns) {}
};

}  // namespace MueLuAMGe

// NOLINTBEGIN(readability-identifier-naming): the names are Belos'
template <>
class Belos::MultiVecTraits<double, MueLuAMGe::LoadBlock>
    : public MultiVecTraits<double, MueLuAMGe::MultiVector> {
  using Block = MueLuAMGe::LoadBlock;
  using Plain = MultiVecTraits<double, MueLuAMGe::MultiVector>;

 public:
  // Not views of Plain's clones, which newer versions of Belos take back into a pool.
  static Teuchos::RCP<Block> Clone(const Block& x, int count) {
    return Teuchos::rcp(new Block(x.getMap(), count, false));
  }
  template <class... Indices>
  static Teuchos::RCP<Block> CloneCopy(const Block& x, const Indices&... indices) {
    return Teuchos::rcp(new Block(*Plain::CloneCopy(x, indices...), Teuchos::Copy));
  }
  template <class Indices>
  static Teuchos::RCP<const Block> CloneView(const Block& x, const Indices& indices) {
    return Teuchos::rcp(new Block(*Plain::CloneView(x, indices)));
  }
  template <class Indices>
  static Teuchos::RCP<Block> CloneViewNonConst(Block& x, const Indices& indices) {
    return Teuchos::rcp(new Block(*Plain::CloneViewNonConst(x, indices)));
  }

  static void MvDot(const Block& x, const Block& y, std::vector<double>& dots) {
    const std::vector<double> found = MueLuAMGe::dotsOf(x, y);
    std::copy(found.begin(), found.end(), dots.begin());
  }
  /// CG asks for no norm but the Euclidean.
  static void MvNorm(const Block& x, std::vector<double>& norms, NormType /*type*/ = TwoNorm) {
    const std::vector<double> found = MueLuAMGe::normsOf(x);
    std::copy(found.begin(), found.end(), norms.begin());
  }
  /// y = a x M + b y, where CG's M is diagonal.
  template <class Dense>
  static void MvTimesMatAddMv(double a, const Block& x, const Dense& m, double b, Block& y) {
    for (int k = 0; k < m.numCols(); ++k)
      y.getVectorNonConst(k)->update(a * m(k, k), *x.getVector(k), b);
  }
};
// NOLINTEND(readability-identifier-naming)

template <>
class Belos::OperatorTraits<double, MueLuAMGe::LoadBlock, MueLuAMGe::Operator>
    : public OperatorTraits<double, MueLuAMGe::MultiVector, MueLuAMGe::Operator> {};
