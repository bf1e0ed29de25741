#pragma once

#include <string>
#include <string_view>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

bool looksLikeRutherfordBoeing(std::string_view text);

/// An assembled or elemental matrix in the Rutherford-Boeing or Harwell-Boeing format, with the
/// latter's right-hand sides, from decoded text. `name` is for messages.
Problem parseRutherfordBoeing(std::string_view text, const std::string& name);

}  // namespace MueLuAMGe
