// Compiled and never linked, since an installed Trilinos need not have these types.

#include "MueLuAMGe/OtherTypes.hpp"

namespace MueLuAMGe::Testing {

using SmallMatrix = Tpetra::CrsMatrix<float, int, int, Node>;

Teuchos::RCP<Tpetra::Operator<float, int, int, Node>> setUpTwice(
    const Teuchos::RCP<SmallMatrix>& matrix, const Elements& elements) {
  const auto preconditioner = createPreconditioner(matrix, elements);
  reusePreconditioner(matrix, elements, *preconditioner);
  return preconditioner;
}

}  // namespace MueLuAMGe::Testing
