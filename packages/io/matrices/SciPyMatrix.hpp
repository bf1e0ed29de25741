#pragma once

#include "io/numpy/ZipArchive.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

bool isSciPyMatrix(const ZipArchive& archive);

/// What scipy.sparse.save_npz writes, in the layout csr, csc, coo, bsr or dia.
Problem readSciPyMatrix(const ZipArchive& archive, Notes& notes);

}  // namespace MueLuAMGe
