#pragma once

// Changing a few rows of a large matrix, such as those on a rank's boundary. The others are copied
// whole, which is several times as fast as sumOf().

#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe {

/// The matrix with the row nodes that are not flagged left empty.
BlockMatrix onlyRows(const BlockMatrix& matrix, const std::vector<char>& flagged);

/// matrix + more, in the shape of `more`. The rows of `matrix` that are flagged as `dropped`, and
/// those that it lacks, count as empty. Rows that ascend in both still do.
BlockMatrix plusRows(const BlockMatrix& matrix, const BlockMatrix& more,
                     std::vector<char> dropped = {});

}  // namespace MueLuAMGe
