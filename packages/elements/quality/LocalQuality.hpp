#pragma once

#include "elements/spaces/bases/LocalBases.hpp"

namespace MueLuAMGe {

/// Above this, rounding cannot tell μ from infinity.
constexpr double kHopelessQuality = 1e8;

/// Functions on a patch's unknowns, one after another.
using PatchFunctions = std::function<std::vector<double>(int patch)>;

struct PatchQuality {
  double mu;
  int rank;  ///< of the functions
};

/// For each patch with the local matrix S and the functions Q, the largest
///
///   μ = min_c |v - Q c|²_D / vᵀ S v
///
/// over all v, where D is the diagonal of the finest level's matrix. Without `elements`, S is
/// recovered from the system along `vectors`, and D is its block diagonal. Collective.
std::vector<PatchQuality> localQualities(const Agglomerates& patches, const BlockSystem& system,
                                         const LocalElements* elements,
                                         const std::vector<Vector>& vectors,
                                         const PatchFunctions& functions);

/// The columns of a matrix that reach into each patch. Its row nodes are those of the patches. The
/// arguments must outlive the result, as below.
PatchFunctions columnsOn(const Graph& patches, const BlockMatrix& rows);

/// The modes of each patch.
PatchFunctions modesOf(const LocalBases& bases);

}  // namespace MueLuAMGe
