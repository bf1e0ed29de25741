#include "cli/report/Outcome.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <set>
#include <sstream>

#include "kernels/Device.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// Compressed rows: a value and a column per entry, and an offset per row.
std::int64_t matrixBytes(const LevelReport& level) { return 12 * level.nonzeros + 8 * level.rows; }

std::string megabytes(double bytes) { return std::to_string(std::lround(bytes / 1e6)) + " MB"; }

void printLevels(const Report& report, std::ostream& out) {
  std::set<std::string> figures;
  for (const LevelReport& level : report.levels) {
    for (const auto& [name, value] : level.figures) figures.insert(name);
  }
  const auto column = [](const std::string& name) {
    return std::setw(std::max(static_cast<int>(name.size()), 8) + 2);
  };
  out << "  level        rows     nonzeros  per row";
  for (const std::string& name : figures) out << column(name) << name;
  int number = 0;
  for (const LevelReport& level : report.levels) {
    out << '\n' << std::setw(7) << number++ << std::setw(12) << level.rows;
    out << std::setw(13) << level.nonzeros;
    out << std::setw(9) << level.nonzeros / std::max<std::int64_t>(level.rows, 1);
    for (const std::string& name : figures) {
      const auto found = level.figures.find(name);
      out << column(name) << (found == level.figures.end() ? "-" : brief(found->second));
    }
  }
  out << '\n';
}

std::string describe(const Attempt& attempt) {
  if (attempt.strategy == "direct") return "a factorization of the whole matrix";
  if (attempt.strategy == "saddle") return "multigrid on the blocks of a saddle point";
  if (attempt.strategy == "normal") return "two levels on the normal equations";
  return attempt.strategy == "source" ? "two levels on the source system"
                                      : "the same with a richer coarse level";
}

void printAttempts(const std::vector<Attempt>& attempts, std::ostream& out) {
  for (const Attempt& attempt : attempts) {
    out << "Strategy: " << attempt.strategy;
    if (!attempt.refusal.empty()) {
      out << " was left out: " << attempt.refusal << '\n';
      continue;
    }
    out << " (" << describe(attempt) << "): " << attempt.coarseRows << " coarse rows, "
        << attempt.iterations << " iterations, residual " << brief(attempt.residual) << '\n';
  }
}

Json toJson(const Attempt& attempt) {
  if (!attempt.refusal.empty())
    return {{"strategy", attempt.strategy}, {"refusal", attempt.refusal}};
  return {{"strategy", attempt.strategy},          {"coarse_rows", attempt.coarseRows},
          {"iterations", attempt.iterations},      {"relative_residual", attempt.residual},
          {"setup_seconds", attempt.setupSeconds}, {"solve_seconds", attempt.solveSeconds}};
}

Json toJson(const Phase& phase) {
  return {
      {"name", phase.name}, {"seconds", phase.seconds}, {"serial_seconds", phase.serialSeconds}};
}

void printPhases(const std::vector<Phase>& phases, std::ostream& out) {
  for (const Phase& phase : phases) {
    out << "Phase:    " << phase.name << ", " << brief(phase.seconds) << " s, of which "
        << brief(phase.serialSeconds) << " s outside kernels\n";
  }
}

bool isAtRoundingFloor(const SolveResult& result) {
  return std::any_of(result.columns.begin(), result.columns.end(),
                     [](const Convergence& column) { return column.atRoundingFloor; });
}

/// Of one load, or the worst of each over all.
template <class Result>
Json figuresOf(const Result& result, bool atRoundingFloor) {
  return {{"converged", result.converged},
          {"iterations", result.iterations},
          {"relative_residual", result.residual},
          {"estimated_error", result.estimatedError},
          {"at_rounding_floor", atRoundingFloor}};
}

}  // namespace

std::string brief(double value) {
  std::ostringstream text;
  text << std::setprecision(value >= 999.5 && value < 1e9 && value == std::floor(value) ? 9 : 3)
       << value;
  return text.str();
}

void printSetup(const Outcome& outcome, std::ostream& out) {
  const Report& report = outcome.report;
  printLevels(report, out);
  out << "Set-up:   " << brief(outcome.setupSeconds) << " s, operator complexity "
      << brief(report.operatorComplexity) << ", grid complexity " << brief(report.gridComplexity)
      << '\n';
  printPhases(outcome.setupPhases, out);
  if (report.isDirect()) out << "Method:   one level, so this is a direct solve\n";
  if (!report.coarsest.empty()) out << "Coarsest: " << report.coarsest << '\n';
  if (!report.isSymmetric) out << "Note:     the matrix is not symmetric\n";
  for (const std::string& warning : report.warnings) out << "Warning:  " << warning << '\n';
  out << std::flush;
}

void printSolve(const Outcome& outcome, const Options& options, std::ostream& out) {
  const SolveResult& result = outcome.result;
  printAttempts(result.attempts, out);
  out << "Solve:    " << brief(outcome.solveSeconds) << " s, "
      << (result.converged ? "converged in " : "NOT converged after ") << result.iterations
      << (result.method == KrylovMethod::none ? "" : " " + nameOf(result.method))
      << " iterations, |b - Ax| / |b| = " << brief(result.residual);
  if (result.columns.size() > 1) out << " (worst of " << result.columns.size() << " loads)";
  out << "\nError:    about " << brief(result.estimatedError) << " of the solution, by estimate\n";
  for (const std::string& warning : result.warnings) out << "Warning:  " << warning << '\n';
  printPhases(outcome.solvePhases, out);
  if (isAtRoundingFloor(result)) {
    out << "Note:     the residual is above " << brief(options.stop.tolerance)
        << ", but as small as rounding allows\n";
  }
  if (outcome.convergenceFactor) {
    out << "Cycle:    convergence factor " << brief(*outcome.convergenceFactor) << '\n';
  }
  out << "Memory:   " << megabytes(outcome.memory.peak) << " at the peak, "
      << megabytes(outcome.memory.solver) << " more than for the input\n"
      << std::flush;
}

Json toJson(const Outcome& outcome, const Options& options) {
  const SolveResult& result = outcome.result;
  const Report& report = outcome.report;
  Json json{{"input", options.input},
            {"method", options.methodLabel()},
            {"krylov", nameOf(result.method)},
            {"tolerance", options.stop.tolerance},
            {"ranks", outcome.ranks},
            {"backend", Execution::name()},
            {"threads", Execution().concurrency()},
            {"unknowns", report.levels.front().rows}};
  json.update(figuresOf(result, isAtRoundingFloor(result)));
  json["free_motions"] = result.freeMotions;
  if (!result.failure.empty()) json["failure"] = result.failure;
  if (!result.rescue.empty()) json["rescue"] = result.rescue;
  if (outcome.convergenceFactor) json["convergence_factor"] = *outcome.convergenceFactor;
  json["setup_seconds"] = outcome.setupSeconds;
  json["solve_seconds"] = outcome.solveSeconds;
  json["operator_complexity"] = report.operatorComplexity;
  json["grid_complexity"] = report.gridComplexity;
  json["direct"] = report.isDirect();
  json["coarsest"] = report.coarsest;
  json["symmetric"] = report.isSymmetric;
  json["matrix_bytes"] = matrixBytes(report.levels.front());
  json["solver_memory_bytes"] = std::llround(outcome.memory.solver);
  json["peak_memory_bytes"] = std::llround(outcome.memory.peak);
  for (const LevelReport& level : report.levels) {
    json["levels"].push_back(
        {{"rows", level.rows}, {"nonzeros", level.nonzeros}, {"figures", level.figures}});
  }
  for (const Convergence& column : result.columns) {
    json["right_hand_sides"].push_back(figuresOf(column, column.atRoundingFloor));
  }
  for (const Attempt& attempt : result.attempts) {
    if (attempt.refusal.empty()) json["strategy"] = attempt.strategy;
    json["attempts"].push_back(toJson(attempt));
  }
  for (const Phase& phase : outcome.setupPhases) json["setup_phases"].push_back(toJson(phase));
  for (const Phase& phase : outcome.solvePhases) json["solve_phases"].push_back(toJson(phase));
  json["warnings"] = report.warnings;
  for (const std::string& warning : result.warnings) json["warnings"].push_back(warning);
  json["notes"] = outcome.notes;
  return json;
}

}  // namespace MueLuAMGe::Cli
