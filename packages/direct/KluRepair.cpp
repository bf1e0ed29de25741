// Debian 12's Amesos2 13.2 is miscompiled: GCC 12 takes klu_lsolve for a function without effects
// and drops the call. On more than one rank KLU2, MueLu's default coarse solver, then silently
// skips the forward substitution. The definitions below are compiled soundly, and the dynamic
// linker prefers them to the shared library's weak ones.

#include <Amesos2_TpetraCrsMatrix_MatrixAdapter.hpp>
#include <Amesos2_TpetraMultiVecAdapter.hpp>

// These need the adapters above.
#include <Amesos2_KLU2_decl.hpp>
#include <Amesos2_KLU2_def.hpp>
#include <Amesos2_SolverCore_def.hpp>

#include "MueLuAMGe/Types.hpp"

/// Named on the link line, which pulls this file out of the static library.
extern "C" void amge_klu_repair() {}

namespace Amesos2 {

using AmgeVectors = MueLuAMGe::MultiVector;
using AmgeMatrix = MueLuAMGe::CrsMatrix;

template int KLU2<AmgeMatrix, AmgeVectors>::solve_impl(
    Teuchos::Ptr<MultiVecAdapter<AmgeVectors>>,
    Teuchos::Ptr<const MultiVecAdapter<AmgeVectors>>) const;
template void SolverCore<KLU2, AmgeMatrix, AmgeVectors>::solve();
template void SolverCore<KLU2, AmgeMatrix, AmgeVectors>::solve(
    Teuchos::Ptr<AmgeVectors>, Teuchos::Ptr<const AmgeVectors>) const;
template void SolverCore<KLU2, AmgeMatrix, AmgeVectors>::solve(AmgeVectors*,
                                                               const AmgeVectors*) const;

}  // namespace Amesos2
