#include "cycle/BlockCycle.hpp"

namespace MueLuAMGe {

BlockCycle::BlockCycle(const std::vector<Stage>& stages, CoarsestSolve coarsest)
    : coarsest_(std::move(coarsest)) {
  for (const Stage& stage : stages) {
    stages_.push_back({stage, stage.matrix->newVector(), stage.matrix->newVector(),
                       stage.transfer->newCoarseVector(), stage.transfer->newCoarseVector()});
  }
}

void BlockCycle::visit(std::size_t level, const ConstVector& b, const Vector& x) const {
  if (level == stages_.size()) {
    coarsest_(b, x);
    return;
  }
  const WorkingStage& stage = stages_[level];
  stage.scaling->enter(b, stage.b);
  for (int turn = 0; turn < stage.visits; ++turn) {
    stage.relaxation->smooth(stage.b, stage.x, turn == 0);
    stage.transfer->restrictTo(stage.relaxation->residual(stage.b, stage.x), stage.coarseB);
    visit(level + 1, stage.coarseB, stage.coarseX);
    stage.transfer->addProlonged(stage.coarseX, stage.x);
    stage.relaxation->smooth(stage.b, stage.x, false);
  }
  stage.scaling->leave(stage.x, 0, x);
}

std::size_t BlockCycle::bytes() const {
  std::size_t total = 0;
  std::size_t runs = 1;
  for (const Stage& stage : stages_) {
    runs *= stage.visits;
    total += runs * (stage.relaxation->bytesPerCycle() + 2 * stage.transfer->bytes());
  }
  return total;
}

}  // namespace MueLuAMGe
