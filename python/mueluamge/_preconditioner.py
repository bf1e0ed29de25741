"""The preconditioner, and what it reports."""

import codecs
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _arrays, _core
from ._arrays import Reals
from ._core import InputError
from ._elements import Elements

Krylov = Literal["automatic", "cg", "fcg", "gmres", "minres", "tfqmr", "none"]
_ABSENT = np.empty((0, 0))


class SetupWarning(UserWarning):
    """One of `Report.warnings`."""


class SolveWarning(UserWarning):
    """A solution is not unique, or rounding leaves it few digits."""


@dataclass(frozen=True)
class Level:
    rows: int
    nonzeros: int
    figures: dict[str, float]  # what the set-up noted while it coarsened this level


@dataclass(frozen=True)
class Report:
    """What the set-up built. One level means that it factored the whole matrix."""

    levels: list[Level]  # finest first
    operator_complexity: float
    grid_complexity: float
    warnings: list[str]
    is_symmetric: bool  # if not, the solver must be GMRES
    coarsest: str  # where the hierarchy ends, and why


@dataclass(frozen=True)
class Solution:
    """For several loads, each figure is the worst."""

    x: Reals  # of the shape of b
    converged: bool
    iterations: int
    relative_residual: float  # |b - Ax| / |b|, recomputed
    failure: str  # why it did not converge, and what to do
    estimated_error: float  # relative, in the field or body where it is largest
    free_motions: int  # that nothing holds; x has none of them


def _compiled(elements: Elements | None) -> _core.Elements:
    if elements is not None and not isinstance(elements, Elements):
        raise InputError(f"elements is a {type(elements).__name__}; give Elements(dofs, matrices)")
    return _core.Elements() if elements is None else elements._compiled


def _node_table(coordinates: ArrayLike, unknowns: int) -> Reals:
    table = _arrays.reals(coordinates, "coordinates")
    if table.ndim != 2 or table.size == 0 or table.shape[1] > 3 or unknowns % len(table) != 0:
        raise InputError(f"coordinates has the shape {table.shape}, which does not fit {unknowns} "
                         "unknowns; give a row of 1 to 3 coordinates for each node")
    return table


def _text_of(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"there is no file {path}; check the path")
    data = path.read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", errors="backslashreplace")


class Preconditioner(LinearOperator):
    """One multigrid cycle for a SciPy sparse matrix, to be passed as `M` to a Krylov method.

    `elements` should sum to the matrix. Without them, a solid needs `coordinates`, with a row for
    each node, whose unknowns follow each other. `method` is one of `methods()`, or `xml` names a
    MueLu parameter list. `options` has the names and values of the program's `--set`.

    All input is copied. Bad input raises `InputError`.
    """

    def __init__(self, matrix: Any, elements: Elements | None = None, *,
                 coordinates: ArrayLike | None = None, nullspace: ArrayLike | None = None,
                 method: str | None = None, xml: str | os.PathLike[str] | None = None,
                 options: Mapping[str, bool | int | float | str] | None = None) -> None:
        rows = _arrays.compressed_rows(matrix)
        size = rows.shape[0]
        if xml is not None and method is not None:
            raise InputError("both method and xml are given; choose one")
        texts = [(name, str(value).lower() if isinstance(value, (bool, np.bool_)) else str(value))
                 for name, value in (options or {}).items()]
        self._system = _core.System(
            rows, _compiled(elements), method or _core.methods()[0], os.fspath(xml or ""),
            "" if xml is None else _text_of(Path(xml)), texts,
            _ABSENT if coordinates is None else _node_table(coordinates, size),
            _ABSENT if nullspace is None else _arrays.columns(nullspace, "nullspace", size))
        super().__init__(np.dtype(np.float64), rows.shape)
        self._warn()

    def report(self) -> Report:
        facts = self._system.report()
        return Report([Level(*level) for level in facts[0]], *facts[1:])

    def solve(self, b: ArrayLike, tol: float = 1e-8, max_iterations: int = 1000,
              krylov: Krylov = "automatic") -> Solution:
        """Solves A x = b for a vector or for columns, with the program's stopping test.

        Failure to converge is no exception: see `Solution.converged`.
        """
        if krylov not in (known := _core.Krylov.__members__):
            raise InputError(f"krylov is {krylov!r}; choose one of {', '.join(known)}")
        x, converged, iterations, residual, failure, error, free, texts = self._system.solve(
            _arrays.columns(b, "b", self.shape[0]), tol, max_iterations, known[krylov])
        for text in texts:
            warnings.warn(text, SolveWarning, stacklevel=2)
        return Solution(x.reshape(np.shape(b)), converged, iterations, residual, failure,
                        error, free)

    def update(self, matrix: Any, elements: Elements | None = None) -> None:
        """Sets up again for new values. The option "reuse: type" says what is kept."""
        rows = _arrays.compressed_rows(matrix)
        if rows.shape != self.shape:
            raise InputError(f"the matrix has the shape {rows.shape}, but the preconditioner was "
                             f"made for {self.shape}; create a new one")
        self._system.update(rows, _compiled(elements))
        self._warn()

    def _warn(self) -> None:
        for text in self.report().warnings:
            warnings.warn(text, SetupWarning, stacklevel=3)

    def _cycle(self, x: NDArray[Any], transposed: bool) -> NDArray[Any]:
        if np.iscomplexobj(x):
            real, imaginary = self._cycle(x.real, transposed), self._cycle(x.imag, transposed)
            return np.asarray(real + 1j * imaginary)
        return self._system.apply(_arrays.columns(x, "the vector", self.shape[0]), transposed)

    def _matvec(self, x: NDArray[Any]) -> NDArray[Any]:
        return self._cycle(x, False).reshape(x.shape)

    def _rmatvec(self, x: NDArray[Any]) -> NDArray[Any]:
        return self._cycle(x, True).reshape(x.shape)

    _matmat = _matvec
    _rmatmat = _rmatvec
