#pragma once

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// Turns the rows of each row node into orthogonal combinations that the matrix does not couple.
/// Their column nodes must ascend, and be row nodes of the matrix.
void decoupleRows(const BlockMatrix& functions, const BlockMatrix& matrix);

}  // namespace MueLuAMGe
