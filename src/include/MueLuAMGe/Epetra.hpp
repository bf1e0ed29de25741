#pragma once

// The preconditioner for applications on Epetra. It is built if Trilinos has Epetra, and this
// header needs neither Tpetra's nor MueLu's.

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MultiVector.h>
#include <Epetra_Operator.h>

#include <Teuchos_ParameterList.hpp>
#include <memory>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"

namespace MueLuAMGe {

/// As with ML and Ifpack, ApplyInverse() runs the cycle: AztecOO takes the operator as it is, and
/// Belos inside a Belos::EpetraPrecOp. It keeps a copy of the matrix. All calls but the plain
/// getters are collective, and throw InputError on every rank.
class EpetraPreconditioner : public Epetra_Operator {
 public:
  /// As createPreconditioner(). The sublist "user data" may hold "Nullspace" and "Coordinates" as
  /// Teuchos::RCP<Epetra_MultiVector>.
  explicit EpetraPreconditioner(
      const Epetra_CrsMatrix& matrix, const Elements& elements = Elements(),
      const Teuchos::ParameterList& parameters = Teuchos::ParameterList());
  /// From the matrix and the "user data" alone.
  EpetraPreconditioner(const Epetra_CrsMatrix& matrix, const Teuchos::ParameterList& parameters)
      : EpetraPreconditioner(matrix, Elements(), parameters) {}
  ~EpetraPreconditioner() override;

  /// As reusePreconditioner().
  void reuse(const Epetra_CrsMatrix& matrix, const Elements& elements = Elements());

  Report report() const;

  /// As solve() in Solve.hpp, with the matrix of the last set-up.
  SolveResult solve(const Epetra_MultiVector& b, Epetra_MultiVector& x,
                    SolveLimits limits = {}) const;

  /// y = M⁻¹ x. The two may be the same vectors.
  int ApplyInverse(const Epetra_MultiVector& x, Epetra_MultiVector& y) const override;
  /// Returns -1: a cycle has no inverse to apply.
  int Apply(const Epetra_MultiVector&, Epetra_MultiVector&) const override { return -1; }

  int SetUseTranspose(bool transposed) override {
    transposed_ = transposed;
    return 0;
  }
  bool UseTranspose() const override { return transposed_; }
  bool HasNormInf() const override { return false; }
  double NormInf() const override { return 0; }
  const char* Label() const override { return "MueLuAMGe"; }
  const Epetra_Comm& Comm() const override { return map_.Comm(); }
  const Epetra_Map& OperatorDomainMap() const override { return map_; }
  const Epetra_Map& OperatorRangeMap() const override { return map_; }

 private:
  struct TpetraSide;

  Epetra_Map map_;
  std::unique_ptr<TpetraSide> tpetra_;
  bool transposed_ = false;
};

}  // namespace MueLuAMGe
