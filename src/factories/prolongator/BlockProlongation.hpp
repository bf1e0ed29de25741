#pragma once

#include "cycle/Transfer.hpp"
#include "factories/level/BlockForm.hpp"
#include "factories/level/SetupContext.hpp"

namespace MueLuAMGe {

/// P in blocks, as an operator that MueLu's own cycle can apply too. It holds the set-up's form
/// until compact(), and the cycle's form from then on.
class BlockProlongation : public XOperator {
 public:
  /// Collective.
  static RCP<BlockProlongation> create(Prolongator p, const BlockForm& fine,
                                       const RCP<const XMap>& domain);

  /// The P that `slot` has kept from an earlier set-up. Otherwise the one that `make` returns,
  /// which a slot that is not null then keeps. Collective.
  static RCP<BlockProlongation> keptOrMade(std::optional<KeptLevel::Functions>* slot,
                                           const BlockForm& fine,
                                           const std::function<RCP<BlockProlongation>()>& make);

  /// The blocks behind a P that one of our factories made, or else null.
  static RCP<BlockProlongation> behind(const RCP<XOperator>& p);

  /// The same for any P, converting it if need be. Collective.
  static RCP<BlockProlongation> of(const RCP<XOperator>& p, const BlockForm& fine);

  /// Sets a factory's output "P": as a matrix if a stock factory may need one. Collective.
  static void publish(const RCP<BlockProlongation>& p, bool assemble, const BlockForm& fine,
                      Level& coarse, const MueLu::FactoryBase& factory);

  const Prolongator& prolongator() const { return prolongator_.value(); }

  /// Exchanges the set-up's form for the cycle's. Collective.
  void compact();

  /// Collective on the first call.
  std::shared_ptr<const Transfer> transfer() const;

  using MapHandle = decltype(std::declval<XOperator>().getDomainMap());  // const in some versions
  MapHandle getDomainMap() const override { return domain_; }
  MapHandle getRangeMap() const override { return range_; }
  bool hasTransposeApply() const override { return true; }
  void apply(const XMultiVector& x, XMultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;
  void residual(const XMultiVector& x, const XMultiVector& b, XMultiVector& r) const override;

 private:
  std::optional<Prolongator> prolongator_;
  mutable std::shared_ptr<const Transfer> transfer_;
  std::shared_ptr<const Scaling> scaling_;
  Precision precision_ = Precision::single;
  RCP<const XMap> range_;
  RCP<const XMap> domain_;
};

/// Hands the next level its smooth vectors, also as a factory's output "Nullspace" for stock ones.
void publishSmoothVectors(const RCP<MultiVector>& vectors, Level& coarse,
                          const MueLu::FactoryBase& factory);

}  // namespace MueLuAMGe
