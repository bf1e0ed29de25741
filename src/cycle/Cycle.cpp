#include "cycle/Cycle.hpp"

#include "kernels/Region.hpp"

namespace MueLuAMGe {

Cycle::Cycle(const std::vector<std::shared_ptr<const CycleLevel>>& levels, SolveOnRows coarsest)
    : coarsest_(std::move(coarsest)) {
  for (const auto& level : levels)
    stages_.push_back({level, level->newVector(), level->newVector()});
}

// Two steps double the visits of a level and all below it, which is exponential work unless the
// levels halve. A level gets them only while its visits stay within twice the finest level's rows.
void Cycle::accelerate(const std::vector<Communicator>& comms) {
  double rowsPerVisit = 0;
  for (std::size_t number = 0; number < stages_.size(); ++number) {
    Stage& stage = stages_[number];
    const double rows = comms[number].sum(stage.level->size());
    if (number == 0) {
      rowsPerVisit = 2 * rows;
    } else if (2 * rows <= rowsPerVisit) {
      rowsPerVisit /= 2;
      stage.steps.emplace(comms[number], stage.level->size(), stage.x.size());
    }
  }
}

void Cycle::visit(std::size_t number, const ConstVector& b, const Vector& x) const {
  if (number == stages_.size()) {
    const Region region("coarsest solve");
    coarsest_(b, x);
    return;
  }
  const Stage& stage = stages_[number];
  const CycleLevel& level = *stage.level;
  const SolveOnRows below = [&](const auto& load, const auto& y) { visit(number + 1, load, y); };
  level.enter(b, stage.b);
  if (stage.steps) {
    stage.steps->solve(stage.b, stage.x,
                       [&](const auto& load, const auto& step, const auto& image) {
                         level.run(load, step, below);
                         level.multiply(load, step, image);
                       });
  } else {
    level.run(stage.b, stage.x, below);
  }
  level.leave(stage.x, x);
}

}  // namespace MueLuAMGe
