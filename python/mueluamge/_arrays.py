"""Checks and converts what the user gives, since the compiled half trusts every shape."""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._core import InputError

Ids = NDArray[np.int64]
Reals = NDArray[np.float64]


def _array(given: ArrayLike, name: str, kinds: str, remedy: str) -> NDArray[Any]:
    try:
        array = np.asarray(given)
    except ValueError as error:
        raise InputError(f"{name} has rows of differing length; give a flat array, "
                         "and offsets") from error
    if array.size > 0 and array.dtype.kind not in kinds:
        raise InputError(f"{name} has the type {array.dtype}; {remedy}")
    return array


def ids(given: ArrayLike, name: str) -> Ids:
    return _array(given, name, "iu", "give integers").astype(np.int64, copy=False)


def reals(given: ArrayLike, name: str) -> Reals:
    return _array(given, name, "iuf", "give real numbers").astype(np.float64, copy=False)


def columns(given: ArrayLike, name: str, rows: int) -> Reals:
    """A vector or a table, as a table."""
    array = reals(given, name)
    if array.ndim not in (1, 2) or len(array) != rows or array.size == 0:
        raise InputError(f"{name} has the shape {array.shape}; give ({rows},) or ({rows}, columns)")
    return array.reshape(rows, -1)


def starts(items: Ids, name: str, offsets: ArrayLike | None) -> Ids:
    """Where each item starts in the flattened array, and where the last one ends."""
    if offsets is None:
        if items.ndim != 2:
            raise InputError(f"{name} has the shape {items.shape}; give a row for each item, or a "
                             "flat array together with offsets")
        return np.arange(len(items) + 1, dtype=np.int64) * items.shape[1]
    given = ids(offsets, "offsets").ravel()
    if (given.size == 0 or given[0] != 0 or given[-1] != items.size
            or (given[1:] < given[:-1]).any()):
        raise InputError(f"offsets must rise from 0 to {items.size}, the length of {name}")
    return given


def compressed_rows(matrix: Any) -> Any:
    """A CSR matrix with sorted, distinct columns in each row. The given one is not changed."""
    if not scipy.sparse.issparse(matrix):
        raise InputError(f"the matrix is a {type(matrix).__name__}; give a SciPy sparse matrix")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not 0 < matrix.shape[0] < 2**31:
        raise InputError(f"the matrix has the shape {matrix.shape}; give a square one, with 1 to "
                         "2**31 - 1 rows")
    if matrix.dtype.kind not in "iuf":
        raise InputError(f"the matrix has the type {matrix.dtype}; give a real one")
    rows = scipy.sparse.csr_matrix(matrix, dtype=np.float64, copy=True)
    try:
        rows.check_format(full_check=True)
    except ValueError as error:
        raise InputError(f"the matrix is malformed: {error}") from error
    rows.sum_duplicates()
    return rows
