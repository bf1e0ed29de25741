#pragma once

#include <map>

#include "MueLuAMGe/Solve.hpp"
#include "solve/Refinement.hpp"

namespace MueLuAMGe {

/// The method that `wanted` stands for. Throws InputError if it needs a symmetry that is not there.
KrylovMethod chooseMethod(KrylovMethod wanted, bool isSymmetric, bool isKCycle,
                          const SettingNames& names = {});

/// As in messages and on the command line.
std::string nameOf(KrylovMethod method);

/// A preconditioned iteration by a method other than `automatic`. The operators must outlive it. It
/// calls `onCycle`, if given, each time it applies the preconditioner.
Pass belosPass(KrylovMethod method, const Operator& matrix, const Operator& preconditioner,
               const std::function<void()>& onCycle = {});

/// The first passes of several columns, made at once by Belos' pseudo-block CG, so that each
/// iteration reads the matrices once for all. They all go on until the last has converged.
class PassesTogether {
 public:
  /// Leaves the columns to themselves if they are few, or if CG breaks down.
  void run(const std::deque<Refinement>& columns, const CrsMatrix& matrix,
           const Operator& preconditioner, int maxIterations, const std::function<void()>& onCycle);

  /// Delivers what run() found for a column, and from then on is `pass`.
  Pass passOf(const Refinement& column, Pass pass);

 private:
  struct Outcome {
    Teuchos::RCP<const OneColumn> x;
    PassResult result;
  };
  std::map<const Refinement*, Outcome> outcomes_;
};

}  // namespace MueLuAMGe
