#pragma once

#include <string>
#include <vector>

namespace MueLuAMGe {

/// What the user should know of an input that was read: what was left out, or taken on trust.
using Notes = std::vector<std::string>;

}  // namespace MueLuAMGe
