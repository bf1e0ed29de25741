#pragma once

#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {

/// The symmetric "A" of a coarse level whose entries only the smoother holds, in its precision.
class UnassembledMatrix : public XOperator {
 public:
  UnassembledMatrix(const XMatrix& shape, RCP<const CorrectingSmoother> smoother)
      : map_(shape.getRowMap()),
        entries_(shape.getGlobalNumEntries()),
        smoother_(std::move(smoother)) {}

  std::size_t entries() const { return entries_; }

  using MapHandle = decltype(std::declval<XOperator>().getDomainMap());  // const in some versions
  MapHandle getDomainMap() const override { return map_; }
  MapHandle getRangeMap() const override { return map_; }
  void apply(const XMultiVector& x, XMultiVector& y, Teuchos::ETransp /*mode*/, Scalar alpha,
             Scalar beta) const override {
    smoother_->multiply(x, y, alpha, beta);
  }
  void residual(const XMultiVector& x, const XMultiVector& b, XMultiVector& r) const override {
    r.update(1, b, 0);
    smoother_->multiply(x, r, -1, 1);
  }

 private:
  RCP<const XMap> map_;
  std::size_t entries_;
  RCP<const CorrectingSmoother> smoother_;
};

}  // namespace MueLuAMGe
