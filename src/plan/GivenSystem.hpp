#pragma once

// What the user gives, and the finest level that is made of it. All calls are collective.

#include "MueLuAMGe/Types.hpp"
#include "elements/level/LevelImport.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "options/Settings.hpp"
#include "plan/PlainLevel.hpp"

namespace MueLuAMGe {

struct GivenSystem {
  const CrsMatrix& matrix;
  int equations;  ///< to a node; 1 unless the user says
  // Each is null if it is not given.
  Teuchos::RCP<const MultiVector> nullspace;
  Teuchos::RCP<const MultiVector> coordinates;
  bool isMovable = false;  ///< to another partition, with all else that the user has given

  /// Each is made when it is first asked for.
  const SparseRows& rows() const;
  const RowSummary& summary() const;
  mutable std::optional<SparseRows> madeRows = {};
  mutable std::optional<RowSummary> madeSummary = {};

  /// The consecutive rows that one row of the coordinates stands for: 1 without any, and 0 if they
  /// do not fit.
  int rowsPerPoint() const;
};

/// The user's elements, checked and condensed, if any rank has some.
std::optional<ElementSet> checkedElements(const Elements& elements, const Communicator& comm);

/// Smooth vectors on this rank's rows: the given ones, checked, or else a constant for each
/// equation.
HostVectors smoothVectorsOnRows(const MultiVector* given, const Map& rows, int equations);

/// The same as scaled solutions, which vanish on fixed rows.
std::vector<Vector> scaledSmoothVectors(HostVectors onRows, const BlockSystem& system);

struct PreparedLevel {
  ImportedLevel imported;
  /// Those that the matrix's structure has called for, or else the given ones, or null.
  Teuchos::RCP<const MultiVector> vectors;
  std::shared_ptr<const PlainLevel> plain = nullptr;  ///< if it needs no elements
};

/// What the options of a NodeBlockFactory ask of the finest level, apart from recovery.
ImportOptions importOptionsOf(const Settings& blocks);

/// Tries to do without the elements. If `plain` is null then, the result is for
/// ImportOptions::earlier.
PreparedLevel tryPlainFinest(const GivenSystem& given, const ElementSet* elements);

PreparedLevel prepareFinest(const GivenSystem& given, const ElementSet* elements,
                            ImportOptions options, bool recoversElements);

}  // namespace MueLuAMGe
