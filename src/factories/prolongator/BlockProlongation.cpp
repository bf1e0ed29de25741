#include "factories/prolongator/BlockProlongation.hpp"

#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kBlocksName = "MueLuAMGe blocks";

}  // namespace

RCP<BlockProlongation> BlockProlongation::create(Prolongator p, const BlockForm& fine,
                                                 const RCP<const XMap>& domain) {
  auto result = Teuchos::rcp(new BlockProlongation);
  result->prolongator_ = std::move(p);
  result->scaling_ = fine.scaling();
  result->precision_ = fine.precision();
  result->range_ = fine.matrix()->getRowMap();
  result->domain_ = domain;
  return result;
}

RCP<BlockProlongation> BlockProlongation::keptOrMade(
    std::optional<KeptLevel::Functions>* slot, const BlockForm& fine,
    const std::function<RCP<BlockProlongation>()>& make) {
  if (slot != nullptr && slot->has_value())
    return create(withScaling((*slot)->unscaled, fine.system()), fine, (*slot)->domain);
  RCP<BlockProlongation> p = make();
  if (slot != nullptr)
    *slot = KeptLevel::Functions{withoutScaling(p->prolongator(), fine.system()), p->domain_};
  return p;
}

RCP<BlockProlongation> BlockProlongation::behind(const RCP<XOperator>& p) {
  if (const auto attached =
          Teuchos::get_optional_extra_data<RCP<BlockProlongation>>(p, kBlocksName);
      !attached.is_null()) {
    return *attached;
  }
  return Teuchos::rcp_dynamic_cast<BlockProlongation>(p);
}

RCP<BlockProlongation> BlockProlongation::of(const RCP<XOperator>& p, const BlockForm& fine) {
  if (auto ours = behind(p); !ours.is_null()) return ours;
  const RCP<const CrsMatrix> matrix = unwrap(Teuchos::rcp_dynamic_cast<XMatrix>(p, true));
  return create(
      prolongatorFromRows(rowsOf(*matrix), rowMapOf(matrix->getDomainMap()), fine.system()), fine,
      p->getDomainMap());
}

void BlockProlongation::publish(const RCP<BlockProlongation>& p, bool assemble,
                                const BlockForm& fine, Level& coarse,
                                const MueLu::FactoryBase& factory) {
  if (!assemble && !contextOf(coarse).assembleProlongators) {
    coarse.Set<RCP<XOperator>>("P", p, &factory);
    return;
  }
  const BlockSystem& system = fine.system();
  RCP<XMatrix> matrix =
      wrap(toTpetra(rowsOfProlongator(p->prolongator(), system), system.numbering.rowOfUnknown,
                    unwrap(p->range_), p->prolongator().coarse, unwrap(p->domain_)));
  Teuchos::set_extra_data(p, kBlocksName, Teuchos::inOutArg(matrix));
  coarse.Set("P", matrix, &factory);
}

void publishSmoothVectors(const RCP<MultiVector>& vectors, Level& coarse,
                          const MueLu::FactoryBase& factory) {
  coarse.Set(kSmoothVectors, RCP<const MultiVector>(vectors));
  if (coarse.IsRequested("Nullspace", &factory)) coarse.Set("Nullspace", wrap(vectors), &factory);
}

void BlockProlongation::compact() {
  transfer();
  prolongator_.reset();
}

std::shared_ptr<const Transfer> BlockProlongation::transfer() const {
  if (transfer_ == nullptr) transfer_ = std::make_shared<Transfer>(*prolongator_, precision_);
  return transfer_;
}

void BlockProlongation::apply(const XMultiVector& x, XMultiVector& y, Teuchos::ETransp mode,
                              Scalar alpha, Scalar beta) const {
  const Vector coarse = transfer()->newCoarseVector();
  const Vector fine = zeros<double>("fine vector", scaling_->size());
  const auto coarseRows = static_cast<int>(localSize(*domain_));
  for (std::size_t column = 0; column < x.getNumVectors(); ++column) {
    const auto from = readColumn(unwrap(x), column);
    const auto to = writeColumn(unwrap(y), column);
    if (mode == Teuchos::NO_TRANS) {
      combine(alpha, from.values, 0, coarse, coarseRows);
      Kokkos::deep_copy(fine, 0.0);
      transfer_->addProlonged(coarse, fine);
      scaling_->leave(fine, beta, to.values);
    } else {
      scaling_->enter(from.values, fine);
      transfer_->restrictTo(fine, coarse);
      combine(alpha, coarse, beta, to.values, coarseRows);
    }
  }
}

void BlockProlongation::residual(const XMultiVector& x, const XMultiVector& b,
                                 XMultiVector& r) const {
  r.update(1, b, 0);
  apply(x, r, Teuchos::NO_TRANS, -1, 1);
}

}  // namespace MueLuAMGe
