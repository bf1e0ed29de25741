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
  result->precision_ = fine.precision;
  result->range_ = fine.matrix()->getRowMap();
  result->domain_ = domain;
  return result;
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

RCP<XMatrix> BlockProlongation::assembled(const RCP<BlockProlongation>& p,
                                          const BlockSystem& fine) {
  RCP<XMatrix> matrix =
      wrap(toTpetra(rowsOfProlongator(p->prolongator(), fine), fine.numbering.rowOfUnknown,
                    unwrap(p->range_), p->prolongator().coarse, unwrap(p->domain_)));
  Teuchos::set_extra_data(p, kBlocksName, Teuchos::inOutArg(matrix));
  return matrix;
}

RCP<BlockProlongation> publishProlongator(const Inputs& in, Level& coarse, Reuse least,
                                          const std::function<RCP<BlockProlongation>()>& make) {
  struct Functions {  // in a form that does not depend on the matrix's values
    Prolongator unscaled;
    RCP<const XMap> domain;
  };
  const BlockForm& fine = in.blocks();
  std::optional<Functions>& kept = in.kept<Functions>();
  if (!fine.isNumberedAsBefore) kept.reset();
  const RCP<BlockProlongation> p =
      kept ? BlockProlongation::create(withScaling(kept->unscaled, fine.system()), fine,
                                       kept->domain)
           : make();
  if (!kept && fine.reuse >= least)
    kept = Functions{withoutScaling(p->prolongator(), fine.system()), p->getDomainMap()};
  if (in.settings().get<bool>("assemble P")) {
    coarse.Set("P", BlockProlongation::assembled(p, fine.system()), &in.factory());
  } else {
    coarse.Set<RCP<XOperator>>("P", p, &in.factory());
  }
  return p;
}

void publishSmoothVectors(const SmoothVectors& made, Level& coarse,
                          const MueLu::FactoryBase& factory) {
  coarse.Set(kSmoothVectors, RCP<const SmoothVectors>(new SmoothVectors(made)));
  if (!made.vectors.is_null() && coarse.IsRequested("Nullspace", &factory))
    coarse.Set("Nullspace", wrap(Teuchos::rcp_const_cast<MultiVector>(made.vectors)), &factory);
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
