#pragma once

#include "solve/Pass.hpp"
#include "solve/RowScales.hpp"

namespace MueLuAMGe {

/// The motions on which a preconditioner has given up, since they have next to no energy. They are
/// kept out of the iteration, and settled afterwards: one whose energy rounding can tell from zero
/// is held, and solved for; the others are free, and the solution gets none of them. Separate
/// bodies are treated all at once. All calls are collective.
class FreeMotions {
 public:
  /// A body with more, such as edge elements without a gauge, keeps the others in its solution.
  static constexpr int kMostOfABody = 24;

  /// Null if there are none. The pass is one with this preconditioner; `rows` must outlive them.
  /// A search costs a solve for each, so it needs a hint, unless a singular matrix `isSuspected`.
  static std::unique_ptr<FreeMotions> find(const RowScales& rows, const Operator& preconditioner,
                                           const Pass& pass, bool isSuspected = false);

  /// For a solve that has failed: the motions without any energy among some vectors, or in what
  /// short passes fail to recover of them. Null if there are none.
  static std::unique_ptr<FreeMotions> findAmong(const RowScales& rows,
                                                const std::vector<OneColumn>& suspects,
                                                const Pass& pass, int iterations);

  explicit FreeMotions(const RowScales& rows);

  bool areAllFound() const { return static_cast<int>(vectors_.size()) < kMostOfABody; }

  /// A motion of each body that has any.
  OneColumn example() const { return columnWith(vectors_.front()); }

  /// Takes the motions out of a solution, and their work out of a load.
  void strip(MultiVector& x) const;
  void balance(MultiVector& load) const;

  /// Some rows of a balanced load, and with them all others on their bodies that have motions,
  /// since only that is balanced too.
  OneColumn onWholeBodies(const OneColumn& some, const OneColumn& load) const;

  struct Settled {
    OneColumn x;
    OneColumn imbalance;  ///< the part of the residual that works on free motions
    int free = 0;
    double uncertainty = 0;  ///< the share by which rounding may change the energy of a held one
    bool isRounded = false;  ///< a negative energy shows that the data have few digits
  };
  /// Adds the held motions to a stripped solution, as its residual asks. Where the load is known to
  /// be `unbalanced`, a motion counts as held if there is any doubt.
  Settled settled(const OneColumn& x, const OneColumn& residual, const OneColumn* unbalanced) const;

 private:
  using Values = std::vector<double>;

  struct Motion {
    double energy = 0;
    double rounding = 0;  ///< of the energy, in double precision; 0 if the body has fewer motions
    double noise = 0;     ///< the same, or more if the data prove to have fewer digits
  };

  /// Of a vector z on one body, over what they would be if nothing cancelled.
  struct Defect {
    double forces;  ///< |W A z|
    double energy;  ///< |zᵀ A z|
  };

  OneColumn columnWith(const Values& values) const;
  Values worksOf(const Values& values, bool isSolution) const;
  void subtract(const Values& amounts, bool isSolution, MultiVector& vector) const;
  Values lengthsOf(const Values& solution) const;
  std::vector<Defect> defectsOf(const Values& solution) const;
  bool adopt(OneColumn candidate, const Values& lengthsBefore, double leastShare, Defect largest);
  bool seemsToLackSome(const Operator& preconditioner, const Pass& pass) const;
  OneColumn unrecovered(const OneColumn& w, const Pass& pass, double tolerance) const;
  bool polish(const Pass& pass, double wanted);
  void measure(double error);
  bool dropFirmlyHeld();

  const RowScales& rows_;
  const Parts& bodies_;
  Values metric_;
  /// Orthonormal on each body, in the metric. A body has its motions in the first, and zeros after.
  std::vector<Values> vectors_;
  std::vector<int> counts_;      ///< of each body
  std::vector<Motion> motions_;  ///< for each body, one for each vector
};

}  // namespace MueLuAMGe
