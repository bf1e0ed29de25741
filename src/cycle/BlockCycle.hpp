#pragma once

#include <functional>
#include <optional>

#include "cycle/KrylovSteps.hpp"
#include "cycle/Relaxation.hpp"
#include "cycle/Transfer.hpp"
#include "elements/level/Scaling.hpp"

namespace MueLuAMGe {

/// A wide cycle costs about as much as so many plain ones.
constexpr std::size_t kFewestTogether = 3;

/// The multigrid cycle for hierarchies whose smoothers and transfers are all in blocks. It stays in
/// each level's scaled numbering and takes the residual from the smoother, which MueLu's cannot.
class BlockCycle {
 public:
  struct Stage {
    std::shared_ptr<const Scaling> scaling;
    std::shared_ptr<const SplitMatrix> matrix;
    std::shared_ptr<const Relaxation> relaxation;
    std::shared_ptr<const Transfer> transfer;
    int visits;  ///< how often the level's own cycle runs when it is reached: 1 for V, 2 for W
  };
  /// x = A⁻¹ b on the rows of the coarsest level; the vectors may be longer.
  using CoarsestSolve = std::function<void(const ConstVector& b, const Vector& x)>;

  BlockCycle(const std::vector<Stage>& stages, CoarsestSolve coarsest);

  /// Makes this a K-cycle. Collective.
  void accelerate(const Communicator& comm);

  /// The same cycle for wide vectors, on the same matrices. Null for a K-cycle, with one level, or
  /// if a smoother has no such form. Collective.
  std::unique_ptr<BlockCycle> widened() const;

  /// One cycle from zero. Collective.
  void apply(const ConstVector& b, const Vector& x) const { visit(0, b, x); }

  /// The bytes of matrices that one cycle reads on this rank, above the coarsest level.
  std::size_t bytes() const;

 private:
  struct WorkingStage : Stage {
    Vector b;
    Vector x;
    Vector coarseB;
    Vector coarseX;
    std::optional<KrylovSteps> steps = {};
  };

  void visit(std::size_t level, const ConstVector& b, const Vector& x) const;
  /// The level's own cycle, on its scaled unknowns.
  void run(std::size_t level, const ConstVector& b, const Vector& x) const;

  std::vector<WorkingStage> stages_;
  CoarsestSolve coarsest_;
  bool isWide_ = false;
};

}  // namespace MueLuAMGe
