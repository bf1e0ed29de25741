#pragma once

#include "cycle/Cycle.hpp"
#include "cycle/Relaxation.hpp"
#include "cycle/Transfer.hpp"
#include "elements/level/Scaling.hpp"

namespace MueLuAMGe {

struct SmoothingStage {
  std::shared_ptr<const Scaling> scaling;
  std::shared_ptr<const SplitMatrix> matrix;
  std::shared_ptr<const Relaxation> relaxation;
};

/// A level whose smoother and transfer are in blocks. It stays in the scaled numbering and takes
/// the residual from the smoother, which MueLu's cycle cannot.
class BlockLevel : public CycleLevel {
 public:
  /// It runs so many `turns` each time that it is reached: 1 for V, 2 for W.
  BlockLevel(SmoothingStage stage, std::shared_ptr<const Transfer> transfer, int turns);

  int size() const override { return stage_.matrix->size(); }
  Vector newVector() const override { return stage_.matrix->newVector(); }
  void enter(const ConstVector& b, const Vector& own) const override;
  void leave(const ConstVector& own, const Vector& x) const override;
  void run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const override;
  void multiply(const ConstVector& b, const Vector& x, const Vector& image) const override;

  /// The bytes of matrices that one turn reads on this rank.
  std::size_t bytes() const { return stage_.relaxation->bytesPerCycle() + 2 * transfer_->bytes(); }

 private:
  friend std::unique_ptr<Cycle> wideCycleOf(
      const std::vector<std::shared_ptr<const BlockLevel>>& levels, const SolveOnRows& coarsest);

  SmoothingStage stage_;
  std::shared_ptr<const Transfer> transfer_;
  int turns_;
  Vector coarseB_;
  Vector coarseX_;
  bool isWide_ = false;
};

/// The cycle on these levels for wide vectors, on the same matrices. Null without levels, or if a
/// smoother has no such form. Collective.
std::unique_ptr<Cycle> wideCycleOf(const std::vector<std::shared_ptr<const BlockLevel>>& levels,
                                   const SolveOnRows& coarsest);

}  // namespace MueLuAMGe
