#include "cycle/BlockCycle.hpp"

#include "kernels/Region.hpp"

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

std::unique_ptr<BlockCycle> BlockCycle::widened() const {
  if (stages_.empty()) return nullptr;
  std::vector<Stage> stages;
  for (const WorkingStage& stage : stages_) {
    const auto matrix = stage.steps ? nullptr : stage.matrix->widened();
    std::shared_ptr<const Relaxation> relaxation =
        matrix ? stage.relaxation->widened(matrix) : nullptr;
    if (relaxation == nullptr) return nullptr;
    stages.push_back({stage.scaling, matrix, relaxation, stage.transfer->widened(), stage.visits});
  }
  std::vector<Vector> columns(kWide);
  for (Vector& column : columns) column = stages_.back().transfer->newCoarseVector();
  const auto oneByOne = [columns, load = copyOf(columns[0]), solve = coarsest_](
                            const ConstVector& b, const Vector& x) {
    const auto size = static_cast<int>(load.size());
    deinterleave(b, size, columns);
    for (const Vector& column : columns) {
      Kokkos::deep_copy(load, column);
      solve(load, column);
    }
    interleave({columns.begin(), columns.end()}, size, x);
  };
  auto wide = std::make_unique<BlockCycle>(stages, oneByOne);
  wide->isWide_ = true;
  return wide;
}

void BlockCycle::visit(std::size_t level, const ConstVector& b, const Vector& x) const {
  if (level == stages_.size()) {
    const Region region("coarsest solve");
    coarsest_(b, x);
    return;
  }
  const WorkingStage& stage = stages_[level];
  if (isWide_) {
    stage.scaling->enterWide(b, stage.b);
    run(level, stage.b, stage.x);
    stage.scaling->leaveWide(stage.x, x);
    return;
  }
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
    const Region smoothing("smoothing");
    stage.relaxation->smooth(b, x, turn == 0);
    const ConstVector residual = stage.relaxation->residual(b, x);
    {
      const Region transfers("transfers");
      stage.transfer->restrictTo(residual, stage.coarseB);
      visit(level + 1, stage.coarseB, stage.coarseX);
      stage.transfer->addProlonged(stage.coarseX, x);
    }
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
