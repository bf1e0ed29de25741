#include <algorithm>
#include <cmath>
#include <iomanip>
#include <utility>

#include "cli/commands/Commands.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/report/Output.hpp"
#include "solve/Rendezvous.hpp"

namespace MueLuAMGe::Cli {
namespace {

struct Trial {
  std::string method;
  Outcome outcome = {};
  std::string refusal = {};  ///< why the method does not apply; the outcome is then void

  bool converged() const { return refusal.empty() && outcome.result.converged; }
};

double totalSeconds(const Outcome& outcome) { return outcome.setupSeconds + outcome.solveSeconds; }

/// Those that converged by their total time, then the others by their residual, then the refusals.
std::pair<int, double> standing(const Trial& trial) {
  if (trial.converged()) return {0, totalSeconds(trial.outcome)};
  if (!trial.refusal.empty()) return {2, 0};
  const double residual = trial.outcome.result.residual;
  return {1, std::isnan(residual) ? HUGE_VAL : residual};
}

void printRow(const std::string& place, const std::string& method,
              const std::vector<std::string>& figures, std::ostream& out) {
  out << std::setw(4) << place << "  " << std::left << std::setw(20) << method << std::right;
  for (const std::string& figure : figures) out << std::setw(12) << figure;
  out << '\n';
}

void printRanking(const std::vector<Trial>& trials, std::ostream& out) {
  printRow("rank", "method",
           {"total s", "set-up s", "solve s", "iterations", "complexity", "residual"}, out);
  int place = 0;
  for (const Trial& trial : trials) {
    if (!trial.refusal.empty()) continue;
    const Outcome& outcome = trial.outcome;
    printRow(trial.converged() ? std::to_string(++place) : "-", trial.method,
             {brief(totalSeconds(outcome)), brief(outcome.setupSeconds),
              brief(outcome.solveSeconds), std::to_string(outcome.result.iterations),
              brief(outcome.report.operatorComplexity), brief(outcome.result.residual)},
             out);
  }
  for (const Trial& trial : trials) {
    if (!trial.refusal.empty()) {
      out << trial.method << " does not apply: " << trial.refusal << '\n';
    } else if (!trial.converged()) {
      out << trial.method << " did not converge: " << trial.outcome.result.failure << '\n';
    }
  }
}

}  // namespace

void compare(Options options, const Communicator& comm, std::ostream& out) {
  checkOutputs(options, comm);
  const LinearSystem system = prepareInput(options, comm, out).system;
  options.mayRescue = false;  // each method is to show what it does by itself
  std::vector<Trial> trials;
  for (const std::string& method : options.comparedMethods) {
    out << "Running:  " << method << '\n' << std::flush;
    options.method = method;
    Trial& trial = trials.emplace_back(Trial{method});
    trial.refusal = refusalOf(comm.raw(), [&] {
      const Multigrid multigrid =
          setUp(system, chooseParameters(options, comm), comm, out, trial.outcome);
      iterate(system, multigrid, options, comm, out, trial.outcome);
    });
  }
  std::stable_sort(trials.begin(), trials.end(),
                   [](const Trial& a, const Trial& b) { return standing(a) < standing(b); });
  printRanking(trials, out);
  const Trial& best = trials.front();
  if (!best.refusal.empty()) throw InputError("no method applies: " + best.refusal);

  Json json;
  std::vector<ResidualCurve> curves;
  for (const Trial& trial : trials) {
    if (!trial.refusal.empty()) continue;
    options.method = trial.method;
    json.push_back(toJson(trial.outcome, options));
    curves.push_back({trial.method, trial.outcome.result.columns[0].history});
  }
  writeReports(options, json, curves, comm);
  if (!best.converged()) throw NotConverged(best.outcome.result.failure);
}

}  // namespace MueLuAMGe::Cli
