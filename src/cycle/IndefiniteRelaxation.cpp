#include "cycle/IndefiniteRelaxation.hpp"

#include "kernels/smoothing/IncompleteSsor.hpp"

namespace MueLuAMGe {
namespace {

/// D̃⁻¹K is I + L + U - lag, so Gauss-Seidel on I + L + U serves, with the lag moved to the load.
class SourceSsor : public Relaxation {
 public:
  SourceSsor(const std::shared_ptr<const SplitMatrix>& divided, const SafePivots& pivots,
             int sweeps)
      : sweep_(makeGaussSeidel(divided, 1)),
        sweeps_(sweeps),
        size_(divided->size()),
        pivots_(pivots.pivots, Precision::full),
        inverse_(pivots.inverse, Precision::full),
        lag_(pivots.lag, Precision::full),
        load_(divided->newVector()),
        work_(divided->newVector()),
        residual_(divided->newVector()) {}

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    inverse_.multiply(1, b, 0, load_);
    if (fromZero) sweep_->smooth(load_, x, true);
    for (int done = fromZero ? 1 : 0; done < sweeps_; ++done) {
      sweep_->smooth(withLag(load_, x), x, false);
    }
  }

  ConstVector residual(const ConstVector& /*b*/, const Vector& x) const override {
    pivots_.multiply(1, withLag(sweep_->residual(load_, x), x), 0, residual_);
    return residual_;
  }

  std::size_t bytesPerCycle() const override { return sweeps_ * sweep_->bytesPerCycle(); }

 private:
  ConstVector withLag(const ConstVector& v, const Vector& x) const {
    combine(1, v, 0, work_, size_);
    lag_.multiply(1, x, 1, work_);
    return work_;
  }

  std::unique_ptr<Relaxation> sweep_;
  int sweeps_;
  int size_;
  SlicedEll pivots_;
  SlicedEll inverse_;
  SlicedEll lag_;
  Vector load_;
  Vector work_;
  Vector residual_;
};

/// For each column, how many ranks have it.
Vector ranksOfColumns(const NodeSpace& nodes, const Halo& halo) {
  Vector counts = upload("ranks of columns", std::vector<double>(nodes.unknowns(), 1.0));
  halo.accumulate(counts);
  halo.update(counts);
  return counts;
}

class NormalSsor : public Relaxation {
 public:
  NormalSsor(const BlockSystem& system, int sweeps)
      : sweeps_(sweeps),
        size_(system.nodes.ownedUnknowns()),
        halo_(system.nodes),
        matrix_(system.scaled, Precision::full),
        sweep_(system.scaled, ranksOfColumns(system.nodes, halo_)),
        residual_(zeros<double>("residual", system.nodes.unknowns())),
        image_(zeros<double>("normal residual", system.nodes.unknowns())) {}

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    if (fromZero) Kokkos::deep_copy(x, 0.0);
    for (int done = 0; done < sweeps_; ++done) {
      findResidual(b, x, fromZero && done == 0);
      sweep_.apply(residual_, x);
    }
  }

  ConstVector residual(const ConstVector& b, const Vector& x) const override {
    findResidual(b, x, false);
    matrix_.multiply(1, residual_, 0, image_);
    return image_;
  }

  std::size_t bytesPerCycle() const override { return (6 * sweeps_ + 1) * matrix_.bytes(); }

 private:
  void findResidual(const ConstVector& b, const Vector& x, bool isZero) const {
    combine(1, b, 0, residual_, size_);
    if (!isZero) {
      halo_.update(x);
      matrix_.multiply(-1, x, 1, residual_);
    }
    halo_.update(residual_);
  }

  int sweeps_;
  int size_;
  Halo halo_;
  SlicedEll matrix_;
  LeastSquaresSweep sweep_;
  Vector residual_;
  Vector image_;
};

}  // namespace

SmoothingStage sourceStage(const IndefiniteSystem& system, std::shared_ptr<const Scaling> scaling,
                           Precision precision, int sweeps) {
  const auto divided = std::make_shared<const SplitMatrix>(
      withScaledMatrix(system, system.dividedByPivots()), precision);
  return {std::move(scaling), divided,
          std::make_shared<SourceSsor>(divided, system.pivots(), sweeps)};
}

SmoothingStage normalStage(const IndefiniteSystem& system, std::shared_ptr<const Scaling> scaling,
                           int sweeps) {
  // The cycle asks the stage's matrix for vectors only, so the diagonal will do.
  const auto layout = std::make_shared<const SplitMatrix>(
      withScaledMatrix(system, system.diagonal.factor), Precision::single);
  return {std::move(scaling), layout, std::make_shared<NormalSsor>(system, sweeps)};
}

}  // namespace MueLuAMGe
