"""Spectral element-based algebraic multigrid, as a preconditioner for SciPy's Krylov methods.

    M = mueluamge.Preconditioner(A, mueluamge.Elements(element_dofs, element_matrices))
    x, info = scipy.sparse.linalg.cg(A, b, M=M)
"""

from ._core import InputError, methods
from ._elements import Elements
from ._preconditioner import Level, Preconditioner, Report, SetupWarning, Solution, SolveWarning

__all__ = ["Elements", "InputError", "Level", "Preconditioner", "Report", "SetupWarning",
           "Solution", "SolveWarning", "methods"]
