#pragma once

#include "cycle/BlockLevel.hpp"
#include "factories/Inputs.hpp"

namespace MueLuAMGe {

/// P in blocks, as an operator that MueLu's own cycle can apply too. It holds the set-up's form
/// until compact(), and the cycle's form from then on.
class BlockProlongation : public XOperator {
 public:
  /// Collective.
  static RCP<BlockProlongation> create(Prolongator p, const BlockForm& fine,
                                       const RCP<const XMap>& domain);

  /// The blocks behind a P that one of our factories made, or else null.
  static RCP<BlockProlongation> behind(const RCP<XOperator>& p);

  /// The same for any P, converting it if need be. Collective.
  static RCP<BlockProlongation> of(const RCP<XOperator>& p, const BlockForm& fine);

  /// As a matrix, which still has the blocks behind it. Collective.
  static RCP<XMatrix> assembled(const RCP<BlockProlongation>& p, const BlockSystem& fine);

  const Prolongator& prolongator() const { return prolongator_.value(); }
  bool sharesBlocksWith(const SmoothingStage& stage) const { return stage.scaling == scaling_; }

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

  bool hasWideFunctions = false;  ///< as SmoothVectors::areWide

 private:
  std::optional<Prolongator> prolongator_;
  mutable std::shared_ptr<const Transfer> transfer_;
  std::shared_ptr<const Scaling> scaling_;
  Precision precision_ = Precision::single;
  RCP<const XMap> range_;
  RCP<const XMap> domain_;
};

/// Sets a factory's output "P" to what `make` returns or, if at least `least` is reused, has
/// returned in an earlier set-up. Collective.
RCP<BlockProlongation> publishProlongator(const Inputs& in, Level& coarse, Reuse least,
                                          const std::function<RCP<BlockProlongation>()>& make);

/// Hands the next level its smooth vectors, also as a factory's output "Nullspace" for stock ones.
void publishSmoothVectors(const SmoothVectors& made, Level& coarse,
                          const MueLu::FactoryBase& factory);

}  // namespace MueLuAMGe
