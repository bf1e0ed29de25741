#pragma once

#include <cstdint>

namespace MueLuAMGe {

/// The number of an unknown, as in the row map of the assembled matrix.
using GlobalIndex = std::int64_t;

}  // namespace MueLuAMGe
