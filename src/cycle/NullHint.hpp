#pragma once

#include "cycle/Columns.hpp"

namespace MueLuAMGe {

/// What a preconditioner has learnt of the null space of its matrix.
struct NullHint {
  int pivots = 0;  ///< null vectors that it expects; dependent coarse functions cause some too
  /// If there is one, it gives for each seed another vector that may be nearly null. Collective.
  std::function<OneColumn(int seed)> guess = {};
  bool mayHideSome = false;  ///< there may be others, which its coarse spaces hold only roughly
};

/// Whether some combination of the vectors has next to no energy, or they are dependent.
/// Collective.
bool spansVectorWithoutEnergy(const CrsMatrix& matrix, const MultiVector& vectors);

/// Implemented by the preconditioners that can tell.
class KnowsNullSpace {
 public:
  virtual ~KnowsNullSpace() = default;
  /// Collective.
  virtual NullHint nullHint() const = 0;

  /// Set once a search has found none, to spare later solves that.
  mutable bool hasProvedRegular = false;
};

}  // namespace MueLuAMGe
