#pragma once

#include <functional>
#include <memory>

#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// Dirichlet conditions that replace rows and keep the columns give A = [F C; 0 D], with D
/// diagonal. A cycle M is built for the symmetric S = [F 0; 0 D]. Solving the fixed rows first,
/// and moving their columns to the load, makes an operator N with N A = M S.
class ReplacedRows {
 public:
  using Cycle = std::function<void(const MultiVector& x, MultiVector& y)>;

  /// Null if C is zero. Collective.
  static std::unique_ptr<ReplacedRows> find(const CrsMatrix& matrix);

  /// `columns` is G = [0 C D⁻¹; 0 I], and `inverse` is E = [0 0; 0 D⁻¹] as a vector.
  ReplacedRows(Teuchos::RCP<const CrsMatrix> columns, Teuchos::RCP<const MultiVector> inverse)
      : columns_(std::move(columns)), inverse_(std::move(inverse)) {}

  /// y = N x, with N = M (I - G) + E; or its transpose, for a symmetric M.
  void apply(const Cycle& cycle, const MultiVector& x, MultiVector& y, bool transposed) const;

 private:
  Teuchos::RCP<const CrsMatrix> columns_;
  Teuchos::RCP<const MultiVector> inverse_;
  mutable Teuchos::RCP<const CrsMatrix> transposedColumns_;
  mutable Teuchos::RCP<MultiVector> work_;
};

}  // namespace MueLuAMGe
