#pragma once

#include "MueLuAMGe/Types.hpp"
#include "kernels/sparse/VectorProducts.hpp"

namespace MueLuAMGe {

/// A matrix that multiplies up to kWide columns as one wide vector. Tpetra fetches each column's
/// entry from a place of its own, which takes several times as long. The matrix must outlive this,
/// and have one map for rows and range.
class WideMatrix : public Operator {
 public:
  explicit WideMatrix(const CrsMatrix& matrix);

  Teuchos::RCP<const Map> getDomainMap() const override { return matrix_.getDomainMap(); }
  Teuchos::RCP<const Map> getRangeMap() const override { return matrix_.getRangeMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             Scalar alpha = 1, Scalar beta = 0) const override;

 private:
  const CrsMatrix& matrix_;
  RowsView rows_;
  mutable Vector x_;
  mutable Vector y_;
  mutable MultiVector imported_;
};

}  // namespace MueLuAMGe
