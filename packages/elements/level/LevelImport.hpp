#pragma once

#include "elements/level/MatrixChecks.hpp"
#include "elements/level/recovery/MatrixStructure.hpp"

namespace MueLuAMGe {

struct ImportedLevel {
  std::shared_ptr<BlockSystem> system;
  std::shared_ptr<const LocalElements> elements;  ///< null without elements
  CheckedRows rows;                               ///< less their elements
  /// The unknown of each column, for as long as the system has only its diagonal blocks.
  std::optional<std::vector<int>> pendingColumns = {};
  double joinedShare = 0;  ///< of the rows, in nodes that were joined by strength
  std::optional<MatrixStructure> structure = {};  ///< if it was looked for
  bool lacksZeros = false;  ///< a scalar system has left out the entries that are mere rounding
  double recoveredElements = 0;  ///< on all ranks
};

struct ImportOptions {
  bool fromUser;          ///< the user's own matrix is checked; a coarse one is taken as it is
  double mergeThreshold;  ///< of stiffPairs()
  const Graph* nodes;     ///< the rows of each node, if they are not to be found anew
  /// The matrix need not be definite, and the system is an IndefiniteSystem.
  bool indefinite = false;
  int isolatedLayers = 0;  ///< as in IndefiniteSystem::isolateSignChanges()
  /// If given for a definite matrix that has no elements, they are recovered where they can be.
  const MatrixHints* hints = nullptr;
  /// Leaves the couplings to addCouplings() if local problems can do without: for a symmetric
  /// definite matrix with given elements.
  bool defersCouplings = false;
  /// What an earlier import of the user's matrix without elements has left, if there was one.
  ImportedLevel* earlier = nullptr;
};

/// Finds the nodes and fixed unknowns of an assembled matrix, and puts it into blocks. Nodes come
/// from the elements, if any, or else from the matrix's pattern. Collective.
ImportedLevel importLevel(const SparseRows& matrix, const ElementSet* elements,
                          const ImportOptions& options);

/// The user's definite matrix on its mesh's points, with no joined nodes and without the elements.
/// It has no system unless its rows look like those of diffusion or of a plain solid. Collective.
ImportedLevel importPlainLevel(const SparseRows& matrix, RowSummary summary,
                               const ElementSet* elements, const MatrixHints& hints);

/// Completes a level that lacks them. Collective.
void addCouplings(ImportedLevel& level, const SparseRows& matrix);

}  // namespace MueLuAMGe
