#pragma once

// The set-ups that the solver of indefinite systems tries in turn, and when it gives one up.

#include <Teuchos_ParameterList.hpp>
#include <optional>
#include <string>
#include <vector>

namespace MueLuAMGe {

/// What a step is expected to cost with its iterations, as the sum of three terms.
struct Forecast {
  double coarsenings = 0;    ///< in units of the least set-up, which grows as the matrix does
  double shareOfDirect = 0;  ///< for the coarse factor, which grows as that of the matrix does
  double seconds = 0;
};

enum class Step { source, enriched, normal, saddle, direct };

/// As a result's attempts call it.
const char* nameOf(Step step);

struct Fallback {
  Step step;
  Teuchos::ParameterList parameters;
  int maxIterations;       ///< the most iterations that it is worth, if another follows
  int minIterations = 32;  ///< the iterations that it gets before it is judged
  Forecast forecast = {};
};

struct Strategy {
  std::vector<Fallback> steps;     ///< for any system; the last of several is the direct solve
  std::optional<Fallback> saddle;  ///< in the place of all but that; it holds its cycles' list
  bool weighsCosts = false;        ///< steps that would cost more than a direct solve are left out
  double megabytes = 0;            ///< the most for a factor
};

/// A typical row of a matrix.
struct RowProfile {
  double entries = 0;
  /// Its sum over its diagonal entry, cut off at ±1. For waves it is about -(kh)²/6.
  double sum = 0;
  std::size_t count = 0;        ///< of all rows
  bool hasSignChanges = false;  ///< some diagonal entries are negative, but not all or just half
  int ranks = 1;
  bool isSymmetric = true;
};

/// From this row sum on, a wave has too few cells for any local modes to resolve it.
constexpr double kUnresolvedWaves = 0.5;

/// Whether a list, in either syntax, is one for indefinite systems.
bool isForIndefiniteSystems(const Teuchos::ParameterList& parameters);

/// Whether its coarse level is one of K², and not of K.
bool isForNormalEquations(const Teuchos::ParameterList& parameters);

/// One attempt if the list fixes "system: equations". A list that names no method means the preset;
/// one for definite systems is refused.
Strategy strategyFor(const Teuchos::ParameterList& parameters, RowProfile rows);

/// Whether an iteration with these residuals, of which the first is from its start, is unlikely to
/// reach the tolerance within `maxIterations` iterations. It needs two residuals or more.
bool stagnates(const std::vector<double>& residuals, double tolerance, int maxIterations);

}  // namespace MueLuAMGe
