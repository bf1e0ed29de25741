#pragma once

#include "cycle/Columns.hpp"

namespace MueLuAMGe {

/// What a preconditioner has learnt of the null space of its matrix.
struct NullHint {
  int pivots = 0;  ///< that it has left out; dependent coarse functions cause some too
  /// If there is one, it gives for each seed another vector that may be nearly null. Collective.
  std::function<OneColumn(int seed)> guess = {};
};

/// Implemented by the preconditioners that can tell.
class KnowsNullSpace {
 public:
  virtual ~KnowsNullSpace() = default;
  /// Collective.
  virtual NullHint nullHint() const = 0;
};

}  // namespace MueLuAMGe
