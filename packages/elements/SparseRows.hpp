#pragma once

// What the set-up needs of Tpetra's maps and matrices, without Tpetra's slow headers.

#include <functional>
#include <memory>

#include "MueLuAMGe/Elements.hpp"
#include "elements/Communicator.hpp"

namespace MueLuAMGe {

/// Which rank owns which global ids.
struct RowMap {
  Communicator comm;
  std::vector<GlobalIndex> ids;  ///< of this rank's rows
  /// The local row of an id, or -1.
  std::function<int(GlobalIndex)> rowOf;
  /// The owner of each id, or -1 where there is none. Collective.
  std::function<std::vector<int>(const std::vector<GlobalIndex>&)> ownersOf;

  int size() const { return static_cast<int>(ids.size()); }
};

/// This rank's rows of a matrix, on the host.
struct SparseRows {
  RowMap rows;
  std::vector<GlobalIndex> columnIds;
  std::vector<std::size_t> starts;
  const int* columns;
  const double* values;
  std::shared_ptr<const void> storage;  ///< keeps the two arrays alive
};

}  // namespace MueLuAMGe
