#pragma once

#include "factories/Inputs.hpp"

namespace MueLuAMGe {

/// The name under which the finest level holds the user's part of each element.
constexpr const char* kElementPartition = "Element partition";

/// The partition of the elements that "agglomeration: method" and its options ask for. Collective.
Agglomerates partitionByOptions(const Inputs& in);

}  // namespace MueLuAMGe
