"""Element matrices and linear constraints, in the arrays of an element file."""

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._core import InputError


class Elements:
    """The element matrices whose sum is the matrix. The arguments are those of `add`."""

    def __init__(self, dofs: ArrayLike | None = None, matrices: ArrayLike | None = None,
                 offsets: ArrayLike | None = None) -> None:
        self._compiled = _core.Elements()
        if dofs is not None and matrices is not None:
            self.add(dofs, matrices, offsets)
        elif dofs is not None or matrices is not None:
            raise InputError("elements need both dofs and matrices")

    def __len__(self) -> int:
        return self._compiled.size()

    def add(self, dofs: ArrayLike, matrices: ArrayLike, offsets: ArrayLike | None = None) -> None:
        """Copies elements, from `dofs` of shape (elements, k) and `matrices` (elements, k, k).

        A negative dof is eliminated: its row and column are ignored. For elements of differing
        size both arrays are flat, and element e has dofs[offsets[e]:offsets[e + 1]].
        """
        ids, values = _arrays.ids(dofs, "dofs"), _arrays.reals(matrices, "matrices")
        starts = _arrays.starts(ids, "dofs", offsets)
        if offsets is None and values.shape != (*ids.shape, ids.shape[1]):
            raise InputError(f"matrices has the shape {values.shape}, but dofs has {ids.shape}; "
                             "give (elements, k, k) and (elements, k)")
        if values.size != (wanted := int((np.diff(starts)**2).sum())):
            raise InputError(f"matrices has {values.size} values, but offsets asks for {wanted}; "
                             "give each element's full square matrix, one after another")
        self._compiled.add(ids, values, starts)

    def constrain(self, dofs: ArrayLike, masters: ArrayLike, weights: ArrayLike,
                  offsets: ArrayLike | None = None) -> None:
        """Makes u[dofs[c]] the sum of weights[c] * u[masters[c]]; the matrix must be condensed so.

        Pad short rows with negative masters, or give flat arrays and `offsets`. Masters may be
        constrained in turn.
        """
        ids, others = _arrays.ids(dofs, "dofs").ravel(), _arrays.ids(masters, "masters")
        values = _arrays.reals(weights, "weights")
        if values.shape != others.shape:
            raise InputError(f"weights has the shape {values.shape}, but masters has "
                             f"{others.shape}; give a weight for each master")
        if offsets is None and others.ndim == 1:
            others = others[:, np.newaxis]
        starts = _arrays.starts(others, "masters", offsets)
        if len(starts) != len(ids) + 1:
            raise InputError(f"there are masters for {len(starts) - 1} constraints, but "
                             f"{len(ids)} dofs; give one dof for each")
        self._compiled.constrain(ids, others, values, starts)
