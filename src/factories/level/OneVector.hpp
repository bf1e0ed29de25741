#pragma once

#include "elements/coarsening/aggregates/Suitability.hpp"
#include "factories/MueLuTypes.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

/// What plain aggregates reproduce: the null space if there is one, or else the constant.
inline SmoothVector oneSmoothVector(const RCP<XMatrix>& matrix, const MultiVector* nullspace) {
  if (matrix->GetFixedBlockSize() > 1 || (nullspace != nullptr && nullspace->getNumVectors() > 1))
    throw InputError(kOneVectorOnly);
  const RCP<const CrsMatrix> rows = unwrap(matrix);
  MultiVector constant(rows->getRowMap(), 1, false);
  constant.putScalar(1);
  const MultiVector& vector = nullspace != nullptr ? *nullspace : constant;
  if (!vector.getMap()->isSameAs(*rows->getRowMap()) ||
      !std::isnormal(vector.getVector(0)->norm1())) {
    throw InputError(
        "the null space must be finite, not zero, and on the row map of the matrix; mend it, or "
        "leave it out to get the constant");
  }
  return {entriesOf(vector), entriesOnColumns(*rows, vector)};
}

}  // namespace MueLuAMGe
