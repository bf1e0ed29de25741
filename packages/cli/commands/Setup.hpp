#pragma once

#include "MueLuAMGe/Report.hpp"
#include "cli/arguments/Options.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
class FallbackSolver;
}

namespace MueLuAMGe::Cli {

/// The preset or XML file that the options name, after their settings. Collective.
Teuchos::ParameterList chooseParameters(const Options& options, const Communicator& comm);

/// A preconditioner, for code that need not compile MueLu's headers. Collective.
class Multigrid {
 public:
  Multigrid(const LinearSystem& system, Teuchos::ParameterList parameters);

  const Operator& cycle() const;
  /// Null unless the method is for indefinite systems. Its solves may replace the cycle.
  FallbackSolver* fallbacks() const { return fallbacks_.get(); }
  Report report() const;
  Teuchos::ParameterList parameters() const;
  /// See MueLuAMGe/Inspection.hpp.
  Teuchos::RCP<MultiVector> agglomerates(int level) const;
  Teuchos::RCP<MultiVector> basisFunction(const CoarseUnknown& unknown) const;

 private:
  Teuchos::RCP<const Operator> cycle_;
  std::shared_ptr<FallbackSolver> fallbacks_;
};

}  // namespace MueLuAMGe::Cli
