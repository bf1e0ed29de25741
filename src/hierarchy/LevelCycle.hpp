#pragma once

#include <optional>

#include "cycle/KrylovSteps.hpp"
#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {

/// The K-cycle on the levels of any MueLu hierarchy, with their smoothers and transfers. A rank
/// that repartitioning has dropped goes down as far as it has rows.
class LevelCycle {
 public:
  /// Coarse corrections are multiplied by `scaling`. Collective.
  LevelCycle(XHierarchy& hierarchy, double scaling);

  /// One cycle from zero on each column. Collective.
  void apply(const MultiVector& b, MultiVector& x) const;

 private:
  using Importer = Xpetra::Import<LocalOrdinal, GlobalOrdinal, Node>;

  /// The way to the next level and back.
  struct Descent {
    RCP<XOperator> p;
    RCP<XOperator> r;              ///< null: the transpose of p
    RCP<const Importer> importer;  ///< null unless the next level's rows lie elsewhere than P's
    RCP<XMultiVector> coarse;      ///< on the domain of P
    RCP<XMultiVector> moved;       ///< the same after the import, if any
    Vector load;
    Vector solution;
  };
  struct Stage {
    RCP<XOperator> a;
    RCP<AnySmoother> before;
    RCP<AnySmoother> after;
    RCP<XMultiVector> b;
    RCP<XMultiVector> x;
    RCP<XMultiVector> work;
    int size;
    std::optional<Descent> descent = {};  ///< none on the coarsest level
    std::optional<KrylovSteps> steps = {};
  };

  static Descent descentTo(Level& coarse, bool implicitTranspose);
  void visit(std::size_t level, const ConstVector& b, const Vector& x) const;
  void run(std::size_t level, const ConstVector& b, const Vector& x) const;
  void correct(std::size_t level) const;

  std::vector<Stage> stages_;
  double scaling_;
};

}  // namespace MueLuAMGe
