#pragma once

#include "kernels/smoothing/DomainLayout.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Turns the orthonormal modes of each patch, which are the rows of one row node, so that they go
/// by what an exact solve on the patch's domain can do for them. Their `values` are energies
/// before, and afterwards the energy of a mode over the least with which it can be continued to
/// zero outside the domain. Where that is small, only a coarse level can deal with the mode. Those
/// beyond the threshold, but for the first, become zero and get an infinite value. Modes and matrix
/// are scaled, and magnitudes are as in factorDiagonal(). Returns the most by which a domain's
/// solve magnifies a mode.
double rankBeyondDomains(const BlockMatrix& modes, std::vector<double>& values, double threshold,
                         const DomainLayout& domains, const BlockMatrix& matrix,
                         const ConstVector& magnitudes);

}  // namespace MueLuAMGe
