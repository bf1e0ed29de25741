#pragma once

#include <optional>

#include "solve/RowScales.hpp"

namespace MueLuAMGe {

/// Entries with few digits may give the free motion of a floating body a positive energy, and an
/// unbalanced load then has a huge solution x. If so, this is the constant on such bodies.
/// Collective.
std::optional<OneColumn> bodiesHeldByRounding(const RowScales& rows, const OneColumn& b,
                                              const OneColumn& x, double tolerance);

}  // namespace MueLuAMGe
