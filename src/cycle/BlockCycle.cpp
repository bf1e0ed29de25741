#include "cycle/BlockCycle.hpp"

namespace MueLuAMGe {

BlockCycle::BlockCycle(const std::vector<Stage>& stages, CoarsestSolve coarsest)
    : coarsest_(std::move(coarsest)) {
  for (const Stage& stage : stages) {
    stages_.push_back({stage, stage.matrix->newVector(), stage.matrix->newVector(),
                       stage.transfer->newCoarseVector(), stage.transfer->newCoarseVector()});
  }
}

void BlockCycle::accelerate(const Communicator& comm) {
  if (stages_.empty()) return;
  VisitBudget budget(comm.sum(stages_.front().matrix->size()));
  for (auto stage = stages_.begin() + 1; stage != stages_.end(); ++stage) {
    if (budget.allowsTwoSteps(comm.sum(stage->matrix->size())))
      stage->steps.emplace(comm, stage->matrix->size(), stage->x.size());
  }
}

void BlockCycle::visit(std::size_t level, const ConstVector& b, const Vector& x) const {
  if (level == stages_.size()) {
    coarsest_(b, x);
    return;
  }
  const WorkingStage& stage = stages_[level];
  stage.scaling->enter(b, stage.b);
  if (stage.steps) {
    stage.steps->solve(
        stage.b, stage.x, [&](const auto& load, const auto& step, const auto& image) {
          run(level, load, step);
          combine(1, load, 0, image, stage.matrix->size());
          combine(-1, stage.relaxation->residual(load, step), 1, image, stage.matrix->size());
        });
  } else {
    run(level, stage.b, stage.x);
  }
  stage.scaling->leave(stage.x, 0, x);
}

void BlockCycle::run(std::size_t level, const ConstVector& b, const Vector& x) const {
  const WorkingStage& stage = stages_[level];
  for (int turn = 0; turn < stage.visits; ++turn) {
    stage.relaxation->smooth(b, x, turn == 0);
    stage.transfer->restrictTo(stage.relaxation->residual(b, x), stage.coarseB);
    visit(level + 1, stage.coarseB, stage.coarseX);
    stage.transfer->addProlonged(stage.coarseX, x);
    stage.relaxation->smoothAfter(b, x);
  }
}

std::size_t BlockCycle::bytes() const {
  std::size_t total = 0;
  std::size_t runs = 1;
  for (const WorkingStage& stage : stages_) {
    runs *= stage.steps ? 2 : stage.visits;
    total += runs * (stage.relaxation->bytesPerCycle() + 2 * stage.transfer->bytes());
  }
  return total;
}

}  // namespace MueLuAMGe
