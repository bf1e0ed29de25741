#include "hierarchy/LevelCycle.hpp"

#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

using XBlockedMap = Xpetra::BlockedMap<LocalOrdinal, GlobalOrdinal, Node>;

RCP<XMultiVector> columnOn(const RCP<const XMap>& map) {
  return wrap(Teuchos::rcp(new MultiVector(unwrap(map), 1)));
}

void copyIn(const ConstVector& from, const XMultiVector& to) {
  combine(1, from, 0, writeColumn(unwrap(to), 0).values, static_cast<int>(to.getLocalLength()));
}

void copyOut(const XMultiVector& from, const Vector& to) {
  combine(1, readColumn(unwrap(from), 0).values, 0, to, static_cast<int>(from.getLocalLength()));
}

}  // namespace

LevelCycle::Descent LevelCycle::descentTo(Level& coarse, bool implicitTranspose) {
  Descent descent;
  descent.p = coarse.Get<RCP<XOperator>>(coarse.IsAvailable("Pbar") ? "Pbar" : "P");
  if (!implicitTranspose) descent.r = coarse.Get<RCP<XOperator>>("R");
  descent.coarse = columnOn(descent.p->getDomainMap());
  descent.moved = descent.coarse;
  if (coarse.IsAvailable("Importer")) {
    // With "repartition: rebalance P and R", P already leads to the new rows.
    const auto importer = coarse.Get<RCP<const Importer>>("Importer");
    if (!importer.is_null() && !importer->getTargetMap()->isSameAs(*descent.p->getDomainMap())) {
      descent.importer = importer;
      descent.moved = columnOn(importer->getTargetMap());
    }
  }
  descent.load = zeros<double>("coarse load", descent.moved->getLocalLength());
  descent.solution = zeros<double>("coarse solution", descent.moved->getLocalLength());
  return descent;
}

LevelCycle::LevelCycle(XHierarchy& hierarchy, double scaling) : scaling_(scaling) {
  std::optional<VisitBudget> budget;
  for (int number = 0; number < hierarchy.GetNumLevels(); ++number) {
    Level& level = *hierarchy.GetLevel(number);
    const auto a = level.Get<RCP<XOperator>>("A");
    if (a.is_null()) break;
    const RCP<const XMap> map = a->getDomainMap();
    if (map->lib() != Xpetra::UseTpetra || dynamic_cast<const XBlockedMap*>(map.get()) != nullptr)
      throw InputError("the K-cycle needs plain Tpetra maps; merge blocked operators first");
    Stage& stage = stages_.emplace_back(
        Stage{a, smootherOf(level, "PreSmoother"), smootherOf(level, "PostSmoother"), columnOn(map),
              columnOn(map), columnOn(map), static_cast<int>(localSize(*map))});
    if (number + 1 == hierarchy.GetNumLevels()) break;
    stage.descent = descentTo(*hierarchy.GetLevel(number + 1), hierarchy.GetImplicitTranspose());
    const auto rows = static_cast<double>(map->getGlobalNumElements());
    if (!budget) {
      budget.emplace(rows);
    } else if (budget->allowsTwoSteps(rows)) {
      stage.steps.emplace(communicatorOf(*unwrap(map)), stage.size, stage.size);
    }
  }
}

void LevelCycle::apply(const MultiVector& b, MultiVector& x) const {
  static const auto timer = Teuchos::TimeMonitor::getNewTimer("MueLu: KCycle: Solve (total)");
  const Teuchos::TimeMonitor monitor(*timer);
  for (std::size_t column = 0; column < b.getNumVectors(); ++column)
    run(0, readColumn(b, column).values, writeColumn(x, column).values);
}

void LevelCycle::visit(std::size_t level, const ConstVector& b, const Vector& x) const {
  const Stage& stage = stages_[level];
  if (!stage.steps) {
    run(level, b, x);
    return;
  }
  stage.steps->solve(b, x, [&](const ConstVector& load, const Vector& step, const Vector& image) {
    run(level, load, step);
    stage.a->apply(*stage.x, *stage.work, Teuchos::NO_TRANS, 1, 0);
    copyOut(*stage.work, image);
  });
}

void LevelCycle::run(std::size_t level, const ConstVector& b, const Vector& x) const {
  const Stage& stage = stages_[level];
  copyIn(b, *stage.b);
  stage.x->putScalar(0);
  if (!stage.before.is_null()) stage.before->Apply(*stage.x, *stage.b, true);
  if (stage.descent) correct(level);
  if (!stage.after.is_null()) stage.after->Apply(*stage.x, *stage.b, false);
  // As in MueLu, a coarsest level without a solver counts as the identity.
  const bool isIdle = !stage.descent && stage.before.is_null() && stage.after.is_null();
  copyOut(isIdle ? *stage.b : *stage.x, x);
}

void LevelCycle::correct(std::size_t level) const {
  const Stage& stage = stages_[level];
  const Descent& down = *stage.descent;
  stage.work->update(1, *stage.b, 0);
  stage.a->apply(*stage.x, *stage.work, Teuchos::NO_TRANS, -1, 1);
  if (down.r.is_null()) {
    down.p->apply(*stage.work, *down.coarse, Teuchos::TRANS, 1, 0);
  } else {
    down.r->apply(*stage.work, *down.coarse, Teuchos::NO_TRANS, 1, 0);
  }
  if (!down.importer.is_null()) down.moved->doImport(*down.coarse, *down.importer, Xpetra::INSERT);
  if (level + 1 < stages_.size()) {
    copyOut(*down.moved, down.load);
    visit(level + 1, down.load, down.solution);
    copyIn(down.solution, *down.moved);
  }
  if (!down.importer.is_null()) down.coarse->doExport(*down.moved, *down.importer, Xpetra::INSERT);
  down.p->apply(*down.coarse, *stage.x, Teuchos::NO_TRANS, scaling_, 1);
}

}  // namespace MueLuAMGe
