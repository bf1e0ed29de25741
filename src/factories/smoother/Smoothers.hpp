#pragma once

// The block smoother and the direct solvers as MueLu smoothers, for MueLu's own cycle.

#include "cycle/BlockLevel.hpp"
#include "direct/DenseSolver.hpp"
#include "direct/SparseSolver.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// x += (approximate inverse) (b - A x), column by column.
class CorrectingSmoother : public AnySmoother {
 public:
  CorrectingSmoother(const RCP<XMatrix>& matrix, std::string name)
      : matrix_(matrix), name_(std::move(name)) {}

  void Apply(XMultiVector& x, const XMultiVector& b, bool fromZero) const override;
  std::string description() const override { return name_; }
  std::size_t getNodeSmootherComplexity() const override;

  /// y = alpha A x + beta y
  virtual void multiply(const XMultiVector& x, XMultiVector& y, Scalar alpha, Scalar beta) const {
    matrix_->apply(x, y, Teuchos::NO_TRANS, alpha, beta);
  }

  /// x = (approximate inverse) b + keep x
  virtual void correct(const ConstVector& b, double keep, const Array<double>& x) const = 0;

 private:
  RCP<XMatrix> matrix_;
  std::string name_;
};

/// MueLu asks for a level's smoother before it coarsens the level. Ours is made only when it is
/// first needed, so that it can take the memory that the coarsening has freed.
struct SmootherRecipe {
  std::string name;
  std::function<SmoothingStage()> make;  ///< null once it has been followed
  SmoothingStage made = {};
  /// By L, if the level has no entries but the smoother's. Its unknowns are then its rows.
  std::shared_ptr<const Scaling> unscaling = nullptr;
};

class BlockSmoother : public CorrectingSmoother {
 public:
  /// Of the coarse correction. Two that follow one recipe are adjoint, and one alone is symmetric.
  enum class Side { before, after, alone };

  BlockSmoother(const RCP<XMatrix>& matrix, std::shared_ptr<SmootherRecipe> recipe, Side side)
      : CorrectingSmoother(matrix, recipe->name), recipe_(std::move(recipe)), side_(side) {}

  /// Collective on the first call.
  const SmoothingStage& stage() const;
  void multiply(const XMultiVector& x, XMultiVector& y, Scalar alpha, Scalar beta) const override;
  void correct(const ConstVector& b, double keep, const Array<double>& x) const override;

 private:
  std::shared_ptr<SmootherRecipe> recipe_;
  Side side_;
};

/// Makes those of a level's smoothers that are still to be made. Collective.
void finishSmoothers(Level& level);

/// The same for the level above a coarse one, unless MueLu has dropped ranks in between, which
/// would not take part.
void finishFinerSmoothers(Level& coarse, const XMatrix& coarseMatrix);

class DenseCoarseSolver : public CorrectingSmoother {
 public:
  DenseCoarseSolver(const RCP<XMatrix>& matrix, const BlockSystem& system, double shift)
      : CorrectingSmoother(matrix, "dense Cholesky"), solver_(system, shift) {}

  const DenseSolver& solver() const { return solver_; }
  void correct(const ConstVector& b, double keep, const Array<double>& x) const override {
    solver_.solve(b, keep, x);
  }

 private:
  DenseSolver solver_;
};

class SparseCoarseSolver : public CorrectingSmoother {
 public:
  SparseCoarseSolver(const RCP<XMatrix>& matrix, std::shared_ptr<SparseSolver> factored)
      : CorrectingSmoother(matrix, std::string("a sparse factorization by ") + factored->name()),
        solver_(std::move(factored)) {}

  SparseSolver& solver() const { return *solver_; }
  void correct(const ConstVector& b, double keep, const Array<double>& x) const override {
    solver_->solve(b, keep, x);
  }

 private:
  std::shared_ptr<SparseSolver> solver_;
};

/// A level's "PreSmoother" or "PostSmoother", or null.
inline RCP<AnySmoother> smootherOf(Level& level, const std::string& name) {
  return findOn<RCP<AnySmoother>>(level, name);
}

inline RCP<AnySmoother> coarsestSolverOf(XHierarchy& hierarchy) {
  return smootherOf(*hierarchy.GetLevel(hierarchy.GetNumLevels() - 1), "PreSmoother");
}

}  // namespace MueLuAMGe
