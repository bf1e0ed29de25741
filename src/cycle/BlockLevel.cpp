#include "cycle/BlockLevel.hpp"

#include "kernels/Region.hpp"

namespace MueLuAMGe {

BlockLevel::BlockLevel(SmoothingStage stage, std::shared_ptr<const Transfer> transfer, int turns)
    : stage_(std::move(stage)),
      transfer_(std::move(transfer)),
      turns_(turns),
      coarseB_(transfer_->newCoarseVector()),
      coarseX_(transfer_->newCoarseVector()) {}

void BlockLevel::enter(const ConstVector& b, const Vector& own) const {
  isWide_ ? stage_.scaling->enterWide(b, own) : stage_.scaling->enter(b, own);
}

void BlockLevel::leave(const ConstVector& own, const Vector& x) const {
  isWide_ ? stage_.scaling->leaveWide(own, x) : stage_.scaling->leave(own, 0, x);
}

void BlockLevel::run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const {
  for (int turn = 0; turn < turns_; ++turn) {
    const Region smoothing("smoothing");
    stage_.relaxation->smooth(b, x, turn == 0);
    const ConstVector residual = stage_.relaxation->residual(b, x);
    {
      const Region transfers("transfers");
      transfer_->restrictTo(residual, coarseB_);
      below(coarseB_, coarseX_);
      transfer_->addProlonged(coarseX_, x);
    }
    stage_.relaxation->smoothAfter(b, x);
  }
}

void BlockLevel::multiply(const ConstVector& b, const Vector& x, const Vector& image) const {
  combine(1, b, 0, image, size());
  combine(-1, stage_.relaxation->residual(b, x), 1, image, size());
}

std::unique_ptr<Cycle> wideCycleOf(const std::vector<std::shared_ptr<const BlockLevel>>& levels,
                                   const SolveOnRows& coarsest) {
  if (levels.empty()) return nullptr;
  std::vector<std::shared_ptr<const CycleLevel>> wideLevels;
  for (const auto& level : levels) {
    SmoothingStage stage{level->stage_.scaling, level->stage_.matrix->widened(), nullptr};
    if (stage.matrix) stage.relaxation = level->stage_.relaxation->widened(stage.matrix);
    if (stage.relaxation == nullptr) return nullptr;
    const auto wide =
        std::make_shared<BlockLevel>(stage, level->transfer_->widened(), level->turns_);
    wide->isWide_ = true;
    wideLevels.push_back(wide);
  }
  std::vector<Vector> columns(kWide);
  for (Vector& column : columns) column = levels.back()->transfer_->newCoarseVector();
  const auto oneByOne = [columns, load = copyOf(columns[0]), coarsest](const ConstVector& b,
                                                                       const Vector& x) {
    const auto size = static_cast<int>(load.size());
    deinterleave(b, size, columns);
    for (const Vector& column : columns) {
      Kokkos::deep_copy(load, column);
      coarsest(load, column);
    }
    interleave({columns.begin(), columns.end()}, size, x);
  };
  return std::make_unique<Cycle>(wideLevels, oneByOne);
}

}  // namespace MueLuAMGe
