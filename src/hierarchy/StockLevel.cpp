#include "hierarchy/StockLevel.hpp"

#include "factories/smoother/Smoothers.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

using XBlockedMap = Xpetra::BlockedMap<LocalOrdinal, GlobalOrdinal, Node>;

RCP<XMultiVector> columnOn(const RCP<const XMap>& map) {
  if (map->lib() != Xpetra::UseTpetra || dynamic_cast<const XBlockedMap*>(map.get()) != nullptr)
    throw InputError("the K-cycle needs plain Tpetra maps; merge blocked operators first");
  return wrap(Teuchos::rcp(new MultiVector(unwrap(map), 1)));
}

void copyIn(const ConstVector& from, const XMultiVector& to) {
  combine(1, from, 0, writeColumn(unwrap(to), 0).values, static_cast<int>(to.getLocalLength()));
}

void copyOut(const XMultiVector& from, const Vector& to) {
  combine(1, readColumn(unwrap(from), 0).values, 0, to, static_cast<int>(from.getLocalLength()));
}

}  // namespace

StockLevel::StockLevel(XHierarchy& hierarchy, int number, double scaling)
    : a_(hierarchy.GetLevel(number)->Get<RCP<XOperator>>("A")),
      before_(smootherOf(*hierarchy.GetLevel(number), "PreSmoother")),
      after_(smootherOf(*hierarchy.GetLevel(number), "PostSmoother")),
      b_(columnOn(a_->getDomainMap())),
      x_(columnOn(a_->getDomainMap())),
      work_(columnOn(a_->getDomainMap())),
      scaling_(scaling) {
  if (number + 1 == hierarchy.GetNumLevels()) return;
  Level& coarse = *hierarchy.GetLevel(number + 1);
  p_ = coarse.Get<RCP<XOperator>>(coarse.IsAvailable("Pbar") ? "Pbar" : "P");
  if (!hierarchy.GetImplicitTranspose()) r_ = coarse.Get<RCP<XOperator>>("R");
  moved_ = coarse_ = columnOn(p_->getDomainMap());
  // With "repartition: rebalance P and R", P already leads to the new rows.
  if (const auto importer = findOn<RCP<const Importer>>(coarse, "Importer");
      !importer.is_null() && !importer->getTargetMap()->isSameAs(*p_->getDomainMap())) {
    importer_ = importer;
    moved_ = columnOn(importer->getTargetMap());
  }
  coarseB_ = zeros<double>("coarse load", moved_->getLocalLength());
  coarseX_ = zeros<double>("coarse solution", moved_->getLocalLength());
}

void StockLevel::run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const {
  copyIn(b, *b_);
  x_->putScalar(0);
  if (!before_.is_null()) before_->Apply(*x_, *b_, true);
  if (!p_.is_null()) correct(below);
  if (!after_.is_null()) after_->Apply(*x_, *b_, false);
  // As in MueLu, a coarsest level without a solver counts as the identity.
  copyOut(p_.is_null() && before_.is_null() && after_.is_null() ? *b_ : *x_, x);
}

void StockLevel::multiply(const ConstVector& /*b*/, const Vector& /*x*/,
                          const Vector& image) const {
  a_->apply(*x_, *work_, Teuchos::NO_TRANS, 1, 0);
  copyOut(*work_, image);
}

void StockLevel::correct(const SolveOnRows& below) const {
  work_->update(1, *b_, 0);
  a_->apply(*x_, *work_, Teuchos::NO_TRANS, -1, 1);
  if (r_.is_null()) {
    p_->apply(*work_, *coarse_, Teuchos::TRANS, 1, 0);
  } else {
    r_->apply(*work_, *coarse_, Teuchos::NO_TRANS, 1, 0);
  }
  if (!importer_.is_null()) moved_->doImport(*coarse_, *importer_, Xpetra::INSERT);
  copyOut(*moved_, coarseB_);
  below(coarseB_, coarseX_);
  copyIn(coarseX_, *moved_);
  if (!importer_.is_null()) coarse_->doExport(*moved_, *importer_, Xpetra::INSERT);
  p_->apply(*coarse_, *x_, Teuchos::NO_TRANS, scaling_, 1);
}

}  // namespace MueLuAMGe
