#include "factories/LevelState.hpp"

#include "elements/level/LevelImport.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "indefinite/LevelMark.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kStateName = "MueLuAMGe state";

/// The user's elements, if any rank has some.
std::optional<ElementSet> userElements(Level& level, const Communicator& comm) {
  if (!level.IsAvailable("Elements")) return std::nullopt;
  const Elements& elements = *level.Get<RCP<const Elements>>("Elements");
  ElementSet set;
  comm.together([&] {
    const std::string where =
        comm.size() > 1 ? "on rank " + std::to_string(comm.rank()) + ", " : "";
    if (!elements.defect().empty()) throw InputError(where + elements.defect());
    set = viewOf(elements);
  });
  if (!comm.any(set.size() > 0)) return std::nullopt;
  return set;
}

std::uint64_t fingerprint(const Graph& graph) {
  std::uint64_t hash = 0;
  for (const int start : graph.starts) hash = scramble(hash + start);
  for (const int entry : graph.entries) hash = scramble(hash + entry);
  return hash;
}

}  // namespace

LevelState& LevelState::of(Level& level) {
  if (!level.IsAvailable(kStateName)) level.Set(kStateName, Teuchos::rcp(new LevelState));
  LevelState& state = *level.Get<RCP<LevelState>>(kStateName);
  state.number_ = level.GetLevelID();
  if (level.GetLevelID() > 0) state.hints = of(*level.GetPreviousLevel()).hints;
  return state;
}

LevelState& LevelState::of(Level& level, const RCP<XMatrix>& matrix) {
  LevelState& state = of(level);
  state.nonzerosSoFar = static_cast<double>(matrix->getGlobalNumEntries());
  state.finestNonzeros = state.nonzerosSoFar;
  if (level.GetLevelID() > 0) {
    LevelState& finer = of(*level.GetPreviousLevel());
    finer.release();
    state.nonzerosSoFar += finer.nonzerosSoFar;
    state.finestNonzeros = finer.finestNonzeros > 0 ? finer.finestNonzeros : state.finestNonzeros;
  }
  if (state.matrix_.get() != matrix.get()) state.bind(level, matrix);
  return state;
}

void LevelState::startOver(Level& level) {
  LevelState& state = of(level);
  const SetupHints hints = state.hints;
  state = LevelState();
  state.hints = hints;
}

void LevelState::bind(Level& level, const RCP<XMatrix>& matrix) {
  const RCP<const CrsMatrix> rows = unwrap(matrix);
  const bool fromUser = level.GetLevelID() == 0;
  if (fromUser) given_ = userElements(level, communicatorOf(*rows->getRowMap()));
  if (fromUser && level.IsAvailable("Nullspace")) {
    nullspace = Teuchos::rcpFromRef(unwrap(*level.Get<RCP<XMultiVector>>("Nullspace")));
  }
  // With the bases kept, elements have no use, and the level must be numbered as it was for them.
  KeptLevel* keeps = kept(Reuse::bases);
  const Graph* nodes = keeps != nullptr && keeps->nodes ? &*keeps->nodes : nullptr;
  if (nodes != nullptr && keeps->tentative) given_.reset();
  const bool indefinite = level.IsAvailable(kIndefiniteMark);
  const ImportedLevel imported = importLevel(rowsOf(*rows), given_ ? &*given_ : nullptr,
                                             {fromUser, mergeThreshold, nodes, indefinite,
                                              indefinite ? level.Get<int>(kIndefiniteMark) : 0});
  if (keeps != nullptr)
    keeps->nodes =
        Graph{imported.system->numbering.starts, imported.system->numbering.rowOfUnknown};
  adopt(matrix, imported.system);
  elements_ = imported.elements;
  if (!imported.warning.empty()) warnings.push_back(imported.warning);
}

void LevelState::adopt(const RCP<XMatrix>& matrix, std::shared_ptr<const BlockSystem> system) {
  matrix_ = matrix;
  system_ = std::move(system);
  elements_ = nullptr;
  scaling_ = nullptr;
  split_ = nullptr;
}

void LevelState::release() {
  adopt(Teuchos::null, nullptr);
  releaseElements();
  nullspace = Teuchos::null;
}

void LevelState::releaseElements() {
  given_.reset();
  elements_ = nullptr;
}

const LocalElements& LevelState::elements() {
  if (elements_ == nullptr) {
    elements_ = std::make_shared<LocalElements>(TouchingElements(*given_, system_->numbering.rows),
                                                *system_);
  }
  return *elements_;
}

RCP<const Agglomerates> LevelState::keptOrMade(const std::function<Agglomerates()>& make) {
  KeptLevel* keeps = kept(Reuse::agglomerates);
  if (keeps == nullptr) return Teuchos::rcp(new Agglomerates(make()));
  const std::uint64_t connectivity =
      fingerprint(hasElements() ? elements().nodes : system_->scaled.blocks);
  if (system_->nodes.comm().any(keeps->agglomerates.is_null() ||
                                keeps->connectivity != connectivity)) {
    keeps->agglomerates = Teuchos::rcp(new Agglomerates(make()));
    keeps->connectivity = connectivity;
  }
  return keeps->agglomerates;
}

std::vector<Vector> LevelState::smoothVectors() const {
  std::vector<Vector> vectors;
  if (!nullspace.is_null()) {
    if (!nullspace->getMap()->isSameAs(*unwrap(matrix_->getRowMap()))) {
      throw InputError("the null space is not on the row map of the matrix; import it to that map");
    }
    for (std::size_t k = 0; k < nullspace->getNumVectors(); ++k) {
      vectors.push_back(toScaledSolution(*system_, readColumn(*nullspace, k).values));
    }
    system_->nodes.comm().throwIfAny(
        std::all_of(
            vectors.begin(), vectors.end(),
            [](const Vector& x) { return std::isfinite(dot(x, x, static_cast<int>(x.size()))); })
            ? ""
            : "the null space has NaN or Inf; check the coordinates that it comes from");
    return vectors;
  }
  const int equations = matrix_->GetFixedBlockSize();
  for (int k = 0; k < equations; ++k) {
    std::vector<double> constant;
    for (const GlobalIndex id : system_->numbering.rows.ids)
      constant.push_back(id % equations == k ? 1 : 0);
    vectors.push_back(toScaledSolution(*system_, borrow(constant)));
  }
  return vectors;
}

std::shared_ptr<const Scaling> LevelState::scaling() {
  if (scaling_ == nullptr) scaling_ = std::make_shared<Scaling>(*system_);
  return scaling_;
}

std::shared_ptr<const SplitMatrix> LevelState::splitMatrix() {
  if (split_ == nullptr) split_ = std::make_shared<SplitMatrix>(*system_, precision);
  return split_;
}

}  // namespace MueLuAMGe
