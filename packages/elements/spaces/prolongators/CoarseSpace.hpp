#pragma once

// The coarse spaces of Kolev and Vassilevski (2006) and of Vassilevski (2010). All calls are
// collective. Vectors are on the owned unknowns, not scaled, and have 1 as their largest entry.

#include "elements/spaces/bases/LocalBases.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"

namespace MueLuAMGe {

struct CoarseBasis {
  Prolongator p;
  std::vector<Vector> vectors;  ///< what stands for the given ones on the owned coarse unknowns
  /// For each owned node, a coarse node that stands for its place, or -1.
  std::vector<int> homes;
  int uncovered = 0;  ///< this rank's agglomerates that have no coarse unknown
};

/// A level whose elements are partitioned into agglomerates.
struct PartitionedLevel {
  const BlockSystem& system;
  const LocalElements& elements;
  const Agglomerates& agglomerates;
};

struct FittingRule {
  /// An intersection set in fewer agglomerates than this gets coarse unknowns only if those of the
  /// sets that bound it cannot fit the vectors.
  int fewestAgglomerates;
  double tolerance;  ///< as in minimizeEnergy()
  /// An agglomerate's modes with eigenvalues below this call for further coarse unknowns.
  double modeThreshold = 0;
};

/// Interpolation of least energy that fits the vectors (2006).
CoarseBasis fittedSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                        const FittingRule& rule);

/// The low modes of the intersection sets, extended harmonically (2010, section 3). `mass` is the
/// right side of the eigenproblems; `selection.fewest` holds for the sets between agglomerates.
CoarseBasis harmonicSpace(const PartitionedLevel& level, const BlockSystem& mass,
                          ModeSelection selection);

/// The block diagonal of a matrix, as the mass of the finest level.
BlockSystem diagonalMass(const BlockSystem& system);

/// PᵀMP, by which eigenvalues mean the same on every level. p is scaled for `system`.
BlockSystem coarseMass(const BlockSystem& mass, const Prolongator& p, const BlockSystem& system,
                       RowMap coarseRows);

/// Functions of least energy under moment constraints (2010, section 4), after `sweeps` steps that
/// bring their sums nearer to the vectors. `mass` is the diagonal of the mass matrix.
CoarseBasis momentSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                        const ConstVector& mass, int sweeps);

struct WindowRule {
  bool exact = false;  ///< or else the Schur complements are iterated, from the vectors
  int iterations = 1;
  double tolerance = 0.005;
  double mostShare = 0.1;  ///< modes beyond the null space, per unknown of the aggregate
  int mostUnknowns = 250;  ///< to which an aggregate grows into its neighbours
};

/// The window method (2010, section 6) on aggregates of owned nodes, each with an overlap.
CoarseBasis windowSpace(const BlockSystem& system, const Graph& aggregates,
                        const std::vector<Vector>& vectors, const WindowRule& rule);

/// Its element form (section 7), whose windows are the agglomerates.
CoarseBasis elementWindowSpace(const PartitionedLevel& level, const std::vector<Vector>& vectors,
                               WindowRule rule);

}  // namespace MueLuAMGe
