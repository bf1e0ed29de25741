#pragma once

// The optional arrays of an element file that hold linear constraints.

#include "io/numpy/ZipArchive.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// Gives them to the problem's elements. An unknown that only constraints name extends the
/// numbering, as the master of a rigid part does.
void readConstraintArrays(const ZipArchive& archive, Problem& problem);

}  // namespace MueLuAMGe
