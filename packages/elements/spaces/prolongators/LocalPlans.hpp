#pragma once

// What the coarse spaces of this folder share on the way to their kernels.

#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "kernels/local/PatchNorms.hpp"

namespace MueLuAMGe {

/// Appends the sum of an agglomerate's elements, but for its coarse nodes. Its nodes must be all
/// theirs. `placeOfNode` is work space.
void addSum(const LocalElements& elements, const Agglomerates& agglomerates, int agglomerate,
            std::vector<int>& placeOfNode, ProjectionPlan& plan);
ProjectionPlan planSums(const LocalElements& elements, const Agglomerates& agglomerates);

/// ‖A_E‖ over the sum of these norms, for each node of each agglomerate E. Collective.
std::vector<double> sharesByNorm(const LocalElements& elements, const Agglomerates& agglomerates);

/// Lᵀ x for solutions x on the owned unknowns.
std::vector<Vector> scaledSolutions(const BlockSystem& system, const std::vector<Vector>& vectors);

/// For each patch, the column nodes of p in the rows that a couples it to, outside itself.
Graph reachedOutside(const Graph& patches, const BlockMatrix& a, const BlockMatrix& p);

/// The P whose columns are the rows of `functions`, in scaled unknowns on `space`. Collective.
Prolongator fromScaledFunctions(BlockMatrix functions, const NodeSpace& space,
                                const BlockSystem& system);

/// For each owned node, the last of this rank's sets that holds it, or -1.
std::vector<int> lastSetOfNodes(const Graph& nodes, const NodeSpace& space);

constexpr int kMostPatchUnknowns = 4000;

/// Refuses a patch that is too large for dense algebra. Collective.
void requireSmallPatches(const Graph& patches, const NodeSpace& space, const std::string& name,
                         const std::string& remedy);

}  // namespace MueLuAMGe
