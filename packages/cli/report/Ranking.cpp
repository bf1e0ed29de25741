#include "cli/report/Ranking.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <utility>

#include "io/OutputFile.hpp"
#include "io/output/Svg.hpp"

namespace MueLuAMGe::Cli {
namespace {

double totalSeconds(const Outcome& outcome) { return outcome.setupSeconds + outcome.solveSeconds; }

std::pair<int, double> standing(const Trial& trial) {
  if (trial.converged()) return {0, totalSeconds(trial.outcome)};
  if (!trial.refusal.empty()) return {2, 0};
  const double residual = trial.outcome.overall().residual;
  return {1, std::isnan(residual) ? HUGE_VAL : residual};
}

void printRow(const std::string& place, const std::string& method,
              const std::vector<std::string>& figures, std::ostream& out) {
  out << std::setw(4) << place << "  " << std::left << std::setw(20) << method << std::right;
  for (const std::string& figure : figures) out << std::setw(12) << figure;
  out << '\n';
}

}  // namespace

void rank(std::vector<Trial>& trials) {
  std::stable_sort(trials.begin(), trials.end(),
                   [](const Trial& a, const Trial& b) { return standing(a) < standing(b); });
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
              brief(outcome.solveSeconds), std::to_string(outcome.overall().iterations),
              brief(outcome.report.operatorComplexity), brief(outcome.overall().residual)},
             out);
  }
  for (const Trial& trial : trials) {
    if (!trial.refusal.empty()) {
      out << trial.method << " does not apply: " << trial.refusal << '\n';
    } else if (!trial.converged()) {
      out << trial.method << " did not converge: " << trial.outcome.failure << '\n';
    }
  }
}

void writeRanking(const std::vector<Trial>& trials, const Options& options) {
  std::vector<const Trial*> runs;
  std::vector<ResidualCurve> curves;
  for (const Trial& trial : trials) {
    if (!trial.refusal.empty()) continue;
    runs.push_back(&trial);
    curves.push_back({trial.method, trial.outcome.columns.front().history});
  }
  if (!options.plotFile.empty()) writeResidualPlot(options.plotFile, options.input, curves);
  if (options.jsonFile.empty()) return;
  writeFile(options.jsonFile, [&](std::ostream& out) {
    Options single = options;
    out << "[\n";
    for (const Trial* run : runs) {
      single.method = run->method;
      writeJson(run->outcome, single, out << (run == runs.front() ? "" : ",\n"));
    }
    out << "]\n";
  });
}

}  // namespace MueLuAMGe::Cli
