#pragma once

// Operations on vectors that return their result. All are collective.

#include <Tpetra_Vector.hpp>
#include <functional>

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

using OneColumn = Tpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// A function y = f(x) on vectors of one map, as an operator. It must not read y.
class FunctionOperator : public Operator {
 public:
  using Function = std::function<void(const MultiVector& x, MultiVector& y)>;

  FunctionOperator(Teuchos::RCP<const Map> map, Function function)
      : map_(std::move(map)), function_(std::move(function)) {}

  Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  Teuchos::RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             Scalar alpha = 1, Scalar beta = 0) const override;

 private:
  Teuchos::RCP<const Map> map_;
  Function function_;
};

/// The column with these entries on this rank.
OneColumn columnOf(const Teuchos::RCP<const Map>& map, const std::vector<double>& entries);

OneColumn diagonalOf(const CrsMatrix& matrix);

/// Column by column, with one reduction for all.
std::vector<double> normsOf(const MultiVector& x);
std::vector<double> dotsOf(const MultiVector& x, const MultiVector& y);

/// The product entry by entry.
OneColumn timesWeights(const MultiVector& weights, const MultiVector& x);

OneColumn applied(const Operator& op, const MultiVector& x,
                  Teuchos::ETransp mode = Teuchos::NO_TRANS);

/// b - A x
OneColumn residualOf(const Operator& matrix, const OneColumn& b, const OneColumn& x);

/// Entries in (-1, 1) that look random, and are the same on any number of ranks.
OneColumn noiseOn(const Teuchos::RCP<const Map>& map, std::uint64_t seed);

}  // namespace MueLuAMGe
