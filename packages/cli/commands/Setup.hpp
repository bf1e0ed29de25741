#pragma once

#include "cli/report/Outcome.hpp"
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

 private:
  Teuchos::RCP<const Operator> cycle_;
  std::shared_ptr<FallbackSolver> fallbacks_;
};

// The two steps of a run, which time themselves and fill in the outcome. Collective.
Multigrid setUp(const LinearSystem& system, const Teuchos::ParameterList& parameters,
                const Communicator& comm, std::ostream& out, Outcome& outcome);
MultiVector iterate(const LinearSystem& system, const Multigrid& multigrid, const Options& options,
                    const Communicator& comm, std::ostream& out, Outcome& outcome);

}  // namespace MueLuAMGe::Cli
