#pragma once

// What the automatic strategy tries, in which order, and when it gives up.

#include <Teuchos_ParameterList.hpp>
#include <vector>

namespace MueLuAMGe {

struct Rung {
  std::string name;
  Teuchos::ParameterList parameters;
  int patience;    ///< the most iterations that it is worth, if another follows
  int grace = 16;  ///< the iterations that it gets before it is judged
};

/// Whether a list, in either syntax, is one for indefinite systems.
bool isForIndefiniteSystems(const Teuchos::ParameterList& parameters);

/// One rung if the list fixes "system: equations". A list that names no method means the preset;
/// one for definite systems is refused.
std::vector<Rung> ladderFor(const Teuchos::ParameterList& parameters, double entriesPerRow);

/// Whether an iteration with these residuals, of which the first is from its start, is unlikely to
/// reach the tolerance within `patience` iterations. It needs two residuals or more.
bool stagnates(const std::vector<double>& residuals, double tolerance, int patience);

}  // namespace MueLuAMGe
