#pragma once

// The set-ups that the solver of indefinite systems tries in turn, and when it gives one up.

#include <Teuchos_ParameterList.hpp>
#include <vector>

namespace MueLuAMGe {

struct Fallback {
  std::string name;
  Teuchos::ParameterList parameters;
  int maxIterations;       ///< the most iterations that it is worth, if another follows
  int minIterations = 32;  ///< the iterations that it gets before it is judged
};

/// A typical row of a matrix.
struct RowProfile {
  double entries = 0;
  /// Its sum over its diagonal entry, cut off at ±1. For waves it is about -(kh)²/6.
  double sum = 0;
};

/// Whether a list, in either syntax, is one for indefinite systems.
bool isForIndefiniteSystems(const Teuchos::ParameterList& parameters);

/// Whether its coarse level is one of K², and not of K.
bool isForNormalEquations(const Teuchos::ParameterList& parameters);

/// One attempt if the list fixes "system: equations". A list that names no method means the preset;
/// one for definite systems is refused.
std::vector<Fallback> fallbacksFor(const Teuchos::ParameterList& parameters, RowProfile rows);

/// Whether an iteration with these residuals, of which the first is from its start, is unlikely to
/// reach the tolerance within `maxIterations` iterations. It needs two residuals or more.
bool stagnates(const std::vector<double>& residuals, double tolerance, int maxIterations);

}  // namespace MueLuAMGe
