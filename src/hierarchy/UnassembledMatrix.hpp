#pragma once

#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// The "A" of a coarse level whose entries only the smoother holds.
class UnassembledMatrix : public XOperator {
 public:
  explicit UnassembledMatrix(const XMatrix& shape)
      : map_(shape.getRowMap()), entries_(shape.getGlobalNumEntries()) {}

  std::size_t entries() const { return entries_; }

  using MapHandle = decltype(std::declval<XOperator>().getDomainMap());  // const in some versions
  MapHandle getDomainMap() const override { return map_; }
  MapHandle getRangeMap() const override { return map_; }
  void apply(const XMultiVector& /*x*/, XMultiVector& /*y*/, Teuchos::ETransp /*mode*/,
             Scalar /*alpha*/, Scalar /*beta*/) const override {
    throw InputError(
        "this coarse level has no matrix of its own; set \"assemble P\" to true to get one");
  }
  void residual(const XMultiVector& x, const XMultiVector& /*b*/, XMultiVector& r) const override {
    apply(x, r, Teuchos::NO_TRANS, -1, 1);
  }

 private:
  RCP<const XMap> map_;
  std::size_t entries_;
};

}  // namespace MueLuAMGe
