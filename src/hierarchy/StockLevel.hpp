#pragma once

#include "cycle/Cycle.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// A level of any MueLu hierarchy, with its smoothers and transfers, on vectors as its rows are.
class StockLevel : public CycleLevel {
 public:
  /// Coarse corrections are multiplied by `scaling`. The last level just applies its solver.
  StockLevel(XHierarchy& hierarchy, int number, double scaling = 1);

  int size() const override { return static_cast<int>(b_->getLocalLength()); }
  Vector newVector() const override { return zeros<double>("level vector", size()); }
  void enter(const ConstVector& b, const Vector& own) const override {
    combine(1, b, 0, own, size());
  }
  void leave(const ConstVector& own, const Vector& x) const override { enter(own, x); }
  void run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const override;
  void multiply(const ConstVector& b, const Vector& x, const Vector& image) const override;

 private:
  using Importer = Xpetra::Import<LocalOrdinal, GlobalOrdinal, Node>;

  void correct(const SolveOnRows& below) const;

  RCP<XOperator> a_;
  RCP<AnySmoother> before_;
  RCP<AnySmoother> after_;
  RCP<XMultiVector> b_;
  RCP<XMultiVector> x_;
  RCP<XMultiVector> work_;

  // The way to the next level and back; p_ is null on the coarsest.
  RCP<XOperator> p_;
  RCP<XOperator> r_;              ///< null: the transpose of p_
  RCP<const Importer> importer_;  ///< null unless the next level's rows lie elsewhere than P's
  RCP<XMultiVector> coarse_;      ///< on the domain of P
  RCP<XMultiVector> moved_;       ///< the same after the import, if any
  Vector coarseB_;
  Vector coarseX_;
  double scaling_;
};

}  // namespace MueLuAMGe
