#include "hierarchy/HierarchyOperator.hpp"

#include "MueLuAMGe/KCycle.hpp"
#include "cycle/OpenColumns.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kScaling = "coarse grid correction scaling factor";

std::optional<BlockCycle::Stage> blockStage(Level& fine, Level& coarse) {
  const RCP<AnySmoother> before = smootherOf(fine, "PreSmoother");
  const auto* smoother = dynamic_cast<const BlockSmoother*>(before.get());
  if (smoother == nullptr || before != smootherOf(fine, "PostSmoother") ||
      coarse.IsAvailable("Importer")) {
    return std::nullopt;
  }
  const auto p = BlockProlongation::behind(coarse.Get<RCP<XOperator>>("P"));
  if (p.is_null()) return std::nullopt;
  BlockCycle::Stage stage = smoother->stage();
  p->compact();
  stage.transfer = p->transfer();
  return stage;
}

BlockCycle::CoarsestSolve coarsestSolve(Level& level) {
  const RCP<AnySmoother> solver = smootherOf(level, "PreSmoother");
  const RCP<AnySmoother> after = smootherOf(level, "PostSmoother");
  if (solver.is_null()) return nullptr;
  if (const auto ours = Teuchos::rcp_dynamic_cast<CorrectingSmoother>(solver);
      !ours.is_null() && dynamic_cast<const BlockSmoother*>(ours.get()) == nullptr) {
    return [ours](const ConstVector& b, const Vector& x) { ours->correct(b, 0, x); };
  }
  const RCP<const Map> map = unwrap(level.Get<RCP<XOperator>>("A")->getDomainMap());
  const auto size = static_cast<int>(localSize(*map));
  const RCP<XMultiVector> load = wrap(Teuchos::rcp(new MultiVector(map, 1)));
  const RCP<XMultiVector> solution = wrap(Teuchos::rcp(new MultiVector(map, 1)));
  return [=](const ConstVector& b, const Vector& x) {
    combine(1, b, 0, writeColumn(unwrap(*load), 0).values, size);
    solution->putScalar(0);
    solver->Apply(*solution, *load, true);
    if (!after.is_null()) after->Apply(*solution, *load, false);
    combine(1, readColumn(unwrap(*solution), 0).values, 0, x, size);
  };
}

std::unique_ptr<BlockCycle> makeBlockCycle(XHierarchy& hierarchy,
                                           const Teuchos::ParameterList& options) {
  if (options.isParameter(kScaling)) return nullptr;
  const int start =
      options.isParameter("W cycle start level") ? options.get<int>("W cycle start level") : 0;
  std::vector<BlockCycle::Stage> stages;
  for (int level = 0; level + 1 < hierarchy.GetNumLevels(); ++level) {
    auto stage = blockStage(*hierarchy.GetLevel(level), *hierarchy.GetLevel(level + 1));
    if (!stage) return nullptr;
    stage->visits = hierarchy.GetCycle() == MueLu::WCYCLE && level > start ? 2 : 1;
    stages.push_back(*stage);
  }
  Level& last = *hierarchy.GetLevel(hierarchy.GetNumLevels() - 1);
  if (stages.empty() &&
      dynamic_cast<const CorrectingSmoother*>(smootherOf(last, "PreSmoother").get()) == nullptr)
    return nullptr;
  auto coarsest = coarsestSolve(last);
  return coarsest ? std::make_unique<BlockCycle>(stages, std::move(coarsest)) : nullptr;
}

bool asksForKCycle(const Teuchos::ParameterList& options) {
  return options.isType<std::string>("cycle type") && options.get<std::string>("cycle type") == "K";
}

RCP<AnySmoother> coarsestSolverOf(XHierarchy& hierarchy) {
  return smootherOf(*hierarchy.GetLevel(hierarchy.GetNumLevels() - 1), "PreSmoother");
}

}  // namespace

HierarchyOperator::HierarchyOperator(const RCP<XHierarchy>& hierarchy, std::shared_ptr<Setup> setup)
    : Preconditioner(hierarchy),
      setup_(std::move(setup)),
      isKCycle_(setup_ == nullptr || asksForKCycle(setup_->cycleOptions())) {
  makeCycle();
}

void HierarchyOperator::makeCycle() const {
  XHierarchy& hierarchy = *GetHierarchy();
  const Teuchos::ParameterList none;
  const Teuchos::ParameterList& options = setup_ != nullptr ? setup_->cycleOptions() : none;
  for (int level = 0; level < hierarchy.GetNumLevels(); ++level)
    finishSmoothers(*hierarchy.GetLevel(level));
  cycle_ = setup_ != nullptr ? makeBlockCycle(hierarchy, options) : nullptr;
  wideCycle_.reset();
  hasProvedRegular = false;
  levelCycle_ = nullptr;
  if (isKCycle_ && cycle_ != nullptr) {
    cycle_->accelerate(communicatorOf(*getDomainMap()));
  } else if (isKCycle_) {
    levelCycle_ = std::make_unique<LevelCycle>(
        hierarchy, options.isParameter(kScaling) ? options.get<double>(kScaling) : 1);
  }
  finestMatrix_ = hierarchy.GetLevel(0)->Get<RCP<XOperator>>("A");
  coarsestSolver_ = coarsestSolverOf(hierarchy);
  // Only our factories check the matrix, and only they leave the columns of fixed rows out.
  const bool isOurs = setup_ != nullptr && recordOf(*hierarchy.GetLevel(0)).isSymmetric.has_value();
  const auto matrix = Teuchos::rcp_dynamic_cast<XMatrix>(finestMatrix_);
  replacedRows_ = isOurs ? ReplacedRows::find(*unwrap(matrix)) : nullptr;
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
    wideCycle_ = cycle_ != nullptr ? cycle_->widened() : nullptr;
    if (*wideCycle_) wideVector_ = zeros<double>("wide vector", kWide * localSize(*getDomainMap()));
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
    MultiVector ones(getDomainMap(), 1);
    ones.putScalar(1);
    hint.pivots =
        spansVectorWithoutEnergy(*unwrap(hierarchy.GetLevel(0)->Get<RCP<XMatrix>>("A")),
                                 finest.smoothVectors.is_null() ? ones : *finest.smoothVectors)
            ? 1
            : 0;
  }
  if (counts[coarsestPivots] == 0 || counts[importers] > 0 || last == 0) return hint;
  hint.guess = [&hierarchy, last](int seed) {
    const auto matrix = unwrap(hierarchy.GetLevel(last)->Get<RCP<XMatrix>>("A"));
    const RCP<MultiVector> w = Teuchos::rcp(new OneColumn(noiseOn(matrix->getRowMap(), seed)));
    const RCP<MultiVector> load = Teuchos::rcp(new OneColumn(matrix->getRowMap()));
    for (int turn = 0; turn < 2; ++turn)
      coarsestSolverOf(hierarchy)->Apply(*wrap(w), *wrap(load), false);
    return OneColumn(*prolonged(hierarchy, last, w), 0);
  };
  return hint;
}

void HierarchyOperator::runBlockCycle(const MultiVector& x, MultiVector& y) const {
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
  if (levelCycle_ != nullptr) {
    levelCycle_->apply(x, y);
  } else if (cycle_ == nullptr) {
    Preconditioner::apply(x, y);
  } else {
    static const auto timer = Teuchos::TimeMonitor::getNewTimer("MueLu: BlockCycle: Solve (total)");
    const Teuchos::TimeMonitor monitor(*timer);
    runBlockCycle(x, y);
  }
}

void HierarchyOperator::run(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode) const {
  if (replacedRows_ == nullptr) {
    runCycle(x, y);
    return;
  }
  replacedRows_->apply([this](const auto& load, auto& image) { runCycle(load, image); }, x, y,
                       mode != Teuchos::NO_TRANS);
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
  if (hierarchy.is_null() || hierarchy->GetNumLevels() == 0 ||
      !hierarchy->GetLevel(0)->IsAvailable("A"))
    throw InputError("the hierarchy is empty; set it up before making a K-cycle of it");
  return Teuchos::rcp(new HierarchyOperator(hierarchy, nullptr));
}

bool isKCycle(const Operator& preconditioner) {
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  return ours != nullptr && ours->isKCycle();
}

}  // namespace MueLuAMGe
