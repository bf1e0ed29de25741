#pragma once

#include "parallel/SparseRows.hpp"

namespace MueLuAMGe {

/// An entry that is this many times √|a_ii a_jj| shows that one of those two is weak.
constexpr double kFarAboveDiagonals = 10;

/// The square root of each row's size, such that a_ij / (root_i root_j) is free of units and about
/// 1 at most. The size is the diagonal entry, unless that is weak, as a constraint's is; then it is
/// the largest term of the row's Schur complement. An empty row gets 0. Collective.
std::vector<double> rootsOfRows(const SparseRows& matrix, const std::vector<double>& diagonal);

}  // namespace MueLuAMGe
