#pragma once

#include <string>
#include <vector>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

/// Completes a matrix of which a file holds one triangle: adds sign * a(i, j) at (j, i). Refuses
/// a file that holds an entry and its mirror image, since it may mean either them or their sum.
void addMirrorImages(std::vector<MatrixEntry>& entries, double sign, const std::string& file);

}  // namespace MueLuAMGe
