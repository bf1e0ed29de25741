#include "factories/LevelState.hpp"

#include "elements/LevelImport.hpp"
#include "elements/TpetraBridge.hpp"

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

}  // namespace

LevelState& LevelState::of(Level& level) {
  if (!level.IsAvailable(kStateName)) level.Set(kStateName, Teuchos::rcp(new LevelState));
  LevelState& state = *level.Get<RCP<LevelState>>(kStateName);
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
  const ImportedLevel imported = importLevel(rowsOf(*rows), given_ ? &*given_ : nullptr, fromUser);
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
  for (const auto& action : std::exchange(onRelease, {})) action();
  adopt(Teuchos::null, nullptr);
  given_.reset();
}

const LocalElements& LevelState::elements() {
  if (elements_ == nullptr) {
    elements_ = std::make_shared<LocalElements>(TouchingElements(*given_, system_->numbering.rows),
                                                *system_);
  }
  return *elements_;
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
