#include "hierarchy/HierarchyOperator.hpp"

#include "MueLuAMGe/KCycle.hpp"
#include "cycle/OpenColumns.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "hierarchy/StockLevel.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

std::shared_ptr<const BlockLevel> blockLevelOf(Level& fine, Level& coarse, int turns) {
  const auto* before = dynamic_cast<const BlockSmoother*>(smootherOf(fine, "PreSmoother").get());
  const auto* after = dynamic_cast<const BlockSmoother*>(smootherOf(fine, "PostSmoother").get());
  if (before == nullptr || after == nullptr || &before->stage() != &after->stage() ||
      coarse.IsAvailable("Importer"))
    return nullptr;
  const auto p = BlockProlongation::behind(coarse.Get<RCP<XOperator>>("P"));
  if (p.is_null() || !p->sharesBlocksWith(before->stage())) return nullptr;
  p->compact();
  return std::make_shared<BlockLevel>(before->stage(), p->transfer(), turns);
}

/// Of all levels but the coarsest, or else of none.
std::vector<std::shared_ptr<const BlockLevel>> blockLevelsOf(XHierarchy& hierarchy,
                                                             Teuchos::ParameterList options) {
  std::vector<std::shared_ptr<const BlockLevel>> levels;
  for (int number = 0; number + 1 < hierarchy.GetNumLevels(); ++number) {
    const bool doubles =
        hierarchy.GetCycle() == MueLu::WCYCLE && number > options.get("W cycle start level", 0);
    levels.push_back(blockLevelOf(*hierarchy.GetLevel(number), *hierarchy.GetLevel(number + 1),
                                  doubles ? 2 : 1));
    if (levels.back() == nullptr) return {};
  }
  return levels;
}

/// Null unless one of ours solves the level directly.
RCP<CorrectingSmoother> ownSolverOf(Level& level) {
  const auto ours = Teuchos::rcp_dynamic_cast<CorrectingSmoother>(smootherOf(level, "PreSmoother"));
  return dynamic_cast<const BlockSmoother*>(ours.get()) == nullptr ? ours : Teuchos::null;
}

SolveOnRows coarsestSolveOf(XHierarchy& hierarchy) {
  const int last = hierarchy.GetNumLevels() - 1;
  if (const auto ours = ownSolverOf(*hierarchy.GetLevel(last)); !ours.is_null())
    return [ours](const ConstVector& b, const Vector& x) { ours->correct(b, 0, x); };
  // A rank that repartitioning has dropped goes down as far as it has rows.
  if (hierarchy.GetLevel(last)->Get<RCP<XOperator>>("A").is_null())
    return [](const ConstVector& /*b*/, const Vector& /*x*/) {};
  return [level = StockLevel(hierarchy, last)](const ConstVector& b, const Vector& x) {
    level.run(b, x, nullptr);
  };
}

bool asksForKCycle(Teuchos::ParameterList options) {
  return options.get(kKCycle, false) || options.get("cycle type", "V") == "K";
}

}  // namespace

HierarchyOperator::HierarchyOperator(const RCP<XHierarchy>& hierarchy,
                                     std::optional<Teuchos::ParameterList> options,
                                     std::shared_ptr<Setup> setup)
    : Preconditioner(hierarchy),
      setup_(std::move(setup)),
      options_(std::move(options)),
      isKCycle_(!options_ || asksForKCycle(*options_)) {
  if (hierarchy.is_null() || hierarchy->GetNumLevels() == 0 ||
      !hierarchy->GetLevel(0)->IsAvailable("A"))
    throw InputError("the hierarchy is empty; set it up before making a cycle of it");
  makeCycle();
}

void HierarchyOperator::makeCycle() const {
  XHierarchy& hierarchy = *GetHierarchy();
  Teuchos::ParameterList options = options_.value_or(Teuchos::ParameterList());
  const int last = hierarchy.GetNumLevels() - 1;
  for (int number = 0; number <= last; ++number) finishSmoothers(*hierarchy.GetLevel(number));
  blockLevels_.clear();
  if (options_ && !options.isParameter(kCorrectionScaling))
    blockLevels_ = blockLevelsOf(hierarchy, options);
  std::vector<std::shared_ptr<const CycleLevel>> levels(blockLevels_.begin(), blockLevels_.end());
  std::vector<Communicator> comms;
  for (int number = 0; isKCycle_ && number < last; ++number) {
    if (blockLevels_.empty())
      levels.push_back(
          std::make_shared<StockLevel>(hierarchy, number, options.get(kCorrectionScaling, 1.0)));
    const auto matrix = hierarchy.GetLevel(number)->Get<RCP<XOperator>>("A");
    comms.push_back(communicatorOf(*unwrap(matrix->getDomainMap())));
  }
  const bool isOwnSolve = last == 0 && !ownSolverOf(*hierarchy.GetLevel(0)).is_null();
  cycle_ = isKCycle_ || isOwnSolve || !levels.empty()
               ? std::make_unique<Cycle>(levels, coarsestSolveOf(hierarchy))
               : nullptr;
  if (isKCycle_) cycle_->accelerate(comms);
  wideCycle_.reset();
  hasProvedRegular = false;
  finestMatrix_ = hierarchy.GetLevel(0)->Get<RCP<XOperator>>("A");
  coarsestSolver_ = coarsestSolverOf(hierarchy);
  toLevel_.reset();
  if (setup_ && !setup_->decisions().plan.rows.is_null())
    toLevel_.emplace(setup_->rows(), Preconditioner::getDomainMap());
  // Only our factories check the matrix, and only they leave the columns of fixed rows out.
  const bool isOurs = options_ && recordOf(*hierarchy.GetLevel(0)).isSymmetric.has_value();
  const auto matrix = Teuchos::rcp_dynamic_cast<XMatrix>(finestMatrix_);
  replacedRows_ = isOurs ? ReplacedRows::find(*unwrap(matrix)) : nullptr;
}

RCP<const Map> HierarchyOperator::getDomainMap() const {
  return toLevel_ ? toLevel_->getSourceMap() : Preconditioner::getDomainMap();
}

OneColumn HierarchyOperator::onUsersRows(const MultiVector& vector) const {
  if (!toLevel_) return {vector, 0};
  OneColumn result(getDomainMap());
  result.doExport(vector, *toLevel_, Tpetra::INSERT);
  return result;
}

void HierarchyOperator::followHierarchy() const {
  XHierarchy& hierarchy = *GetHierarchy();
  const RCP<AnySmoother> solver = coarsestSolverOf(hierarchy);
  if (solver.is_null() && !coarsestSolver_.is_null()) {
    throw InputError(
        "MueLu's last set-up of this preconditioner failed; call MueLuAMGe::reusePreconditioner() "
        "before applying it");
  }
  if (solver.get() != coarsestSolver_.get() ||
      hierarchy.GetLevel(0)->Get<RCP<XOperator>>("A").get() != finestMatrix_.get())
    makeCycle();
}

bool HierarchyOperator::takesColumnsTogether() const {
  if (!wideCycle_) {
    wideCycle_ = isKCycle_ || blockLevels_.empty()
                     ? nullptr
                     : wideCycleOf(blockLevels_, coarsestSolveOf(*GetHierarchy()));
    if (*wideCycle_)
      wideVector_ =
          zeros<double>("wide vector", kWide * localSize(*Preconditioner::getDomainMap()));
  }
  return *wideCycle_ != nullptr;
}

bool HierarchyOperator::allowsIndefinite() const {
  XHierarchy& hierarchy = *GetHierarchy();
  return communicatorOf(*getDomainMap())
      .any(!recordOf(*hierarchy.GetLevel(hierarchy.GetNumLevels() - 1)).isDefinite);
}

// The coarse spaces hold the null space, so that of the coarsest level leads to it.
NullHint HierarchyOperator::nullHint() const {
  XHierarchy& hierarchy = *GetHierarchy();
  const int last = hierarchy.GetNumLevels() - 1;
  enum { pivots, coarsestPivots, importers, blurringLevels };
  std::vector<double> counts(4);
  for (int number = 0; number <= last; ++number) {
    Level& level = *hierarchy.GetLevel(number);
    counts[pivots] += counts[coarsestPivots] = recordOf(level).nullPivots;
    counts[importers] += level.IsAvailable("Importer") ? 1 : 0;
    counts[blurringLevels] += recordOf(level).blursNullSpace ? 1 : 0;
  }
  counts = communicatorOf(*getDomainMap()).sum(counts);
  const LevelRecord& finest = recordOf(*hierarchy.GetLevel(0));
  NullHint hint{static_cast<int>(counts[pivots])};
  hint.mayHideSome = last > 0 && (hint.pivots > 0 || finest.lacksSmoothVectors);
  if (hint.pivots == 0 && counts[blurringLevels] > 0 && !hint.mayHideSome) {
    MultiVector ones(Preconditioner::getDomainMap(), 1);
    ones.putScalar(1);
    hint.pivots =
        spansVectorWithoutEnergy(*unwrap(hierarchy.GetLevel(0)->Get<RCP<XMatrix>>("A")),
                                 finest.smoothVectors.is_null() ? ones : *finest.smoothVectors)
            ? 1
            : 0;
  }
  if (counts[coarsestPivots] == 0 || counts[importers] > 0 || last == 0) return hint;
  hint.guess = [this, &hierarchy, last](int seed) {
    const auto matrix = unwrap(hierarchy.GetLevel(last)->Get<RCP<XMatrix>>("A"));
    const RCP<MultiVector> w = Teuchos::rcp(new OneColumn(noiseOn(matrix->getRowMap(), seed)));
    const RCP<MultiVector> load = Teuchos::rcp(new OneColumn(matrix->getRowMap()));
    for (int turn = 0; turn < 2; ++turn)
      coarsestSolverOf(hierarchy)->Apply(*wrap(w), *wrap(load), false);
    return onUsersRows(*prolonged(hierarchy, last, w));
  };
  return hint;
}

void HierarchyOperator::runOwnCycle(const MultiVector& x, MultiVector& y) const {
  const auto rows = static_cast<int>(x.getLocalLength());
  for (std::size_t column = 0, end = x.getNumVectors(); column < end;) {
    if (end - column < kFewestTogether || !takesColumnsTogether()) {
      cycle_->apply(readColumn(x, column).values, writeColumn(y, column).values);
      ++column;
      continue;
    }
    const OpenColumns columns(x, y, column, std::min(end, column + kWide));
    interleave(columns.read, rows, wideVector_);
    (*wideCycle_)->apply(wideVector_, wideVector_);
    deinterleave(wideVector_, rows, columns.written);
    column += columns.read.size();
  }
}

void HierarchyOperator::runCycle(const MultiVector& x, MultiVector& y) const {
  if (cycle_ == nullptr) {
    Preconditioner::apply(x, y);
  } else {
    static const auto timer = Teuchos::TimeMonitor::getNewTimer("MueLu: BlockCycle: Solve (total)");
    const Teuchos::TimeMonitor monitor(*timer);
    runOwnCycle(x, y);
  }
}

void HierarchyOperator::runOnLevel(const MultiVector& x, MultiVector& y,
                                   Teuchos::ETransp mode) const {
  if (replacedRows_ == nullptr) {
    runCycle(x, y);
    return;
  }
  replacedRows_->apply([this](const auto& load, auto& image) { runCycle(load, image); }, x, y,
                       mode != Teuchos::NO_TRANS);
}

void HierarchyOperator::run(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode) const {
  if (!toLevel_) {
    runOnLevel(x, y, mode);
    return;
  }
  MultiVector load(toLevel_->getTargetMap(), x.getNumVectors(), false);
  MultiVector image(load.getMap(), x.getNumVectors());
  load.doImport(x, *toLevel_, Tpetra::INSERT);
  runOnLevel(load, image, mode);
  y.doExport(image, *toLevel_, Tpetra::INSERT);
}

void HierarchyOperator::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode,
                              Scalar alpha, Scalar beta) const {
  followHierarchy();
  if (mode != Teuchos::NO_TRANS &&
      !recordOf(*GetHierarchy()->GetLevel(0)).isSymmetric.value_or(true)) {
    throw InputError(
        "the preconditioner of a matrix that is not symmetric has no transpose; create one for "
        "the transposed matrix");
  }
  if (beta == 0 && &x != &y) {
    run(x, y, mode);
    if (alpha != 1) y.scale(alpha);
    return;
  }
  MultiVector image(y.getMap(), y.getNumVectors());
  run(x, image, mode);
  y.update(alpha, image, beta);
}

RCP<MultiVector> prolonged(XHierarchy& hierarchy, int level, RCP<MultiVector> vector) {
  for (; level > 0; --level) {
    const auto p = hierarchy.GetLevel(level)->Get<RCP<XOperator>>("P");
    const auto finer = Teuchos::rcp(new MultiVector(unwrap(p->getRangeMap()), 1));
    p->apply(*wrap(vector), *wrap(finer), Teuchos::NO_TRANS, 1, 0);
    vector = finer;
  }
  return vector;
}

RCP<Operator> createKCycle(const RCP<XHierarchy>& hierarchy) {
  return Teuchos::rcp(new HierarchyOperator(hierarchy, std::nullopt, nullptr));
}

RCP<Preconditioner> wrapHierarchy(const RCP<XHierarchy>& hierarchy, Teuchos::ParameterList list) {
  return Teuchos::rcp(new HierarchyOperator(hierarchy, list.sublist("Hierarchy"), nullptr));
}

std::shared_ptr<Setup> setupOf(const Operator& preconditioner) {
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  return ours != nullptr ? ours->setup() : nullptr;
}

bool isKCycle(const Operator& preconditioner) {
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  return ours != nullptr && ours->isKCycle();
}

}  // namespace MueLuAMGe
