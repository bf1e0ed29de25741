"""A system given by its elements, with SciPy's matrix to check a solver against."""
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[Any]
Group = tuple[Array, Array]  # elements of one size: their unknowns and their matrices


def dofs_of(nodes: Array, width: int) -> Array:
    """For unknowns that are numbered node by node, `width` to each."""
    return np.add.outer(width * nodes, range(width)).reshape(len(nodes), -1)


class Model:
    """`matrix` and the seeded `rhs` are those of the unknowns that are not `held` at zero."""

    def __init__(self, groups: list[Group], held: Array, symmetric: bool = True) -> None:
        place = np.full(held.size, -1)
        place[~held] = np.arange(np.count_nonzero(~held))
        self.groups = [(place[dofs],
                        (blocks + blocks.transpose(0, 2, 1)) / 2 if symmetric else blocks)
                       for dofs, blocks in groups]
        self.held = held
        self.points: Array | None = None  # of the free nodes, where a test needs them
        self.rhs = np.random.default_rng(7).uniform(-1, 1, place.max() + 1)
        self.matrix = sum(self.assemble(*group) for group in self.groups).tocsr()

    def assemble(self, dofs: Array, blocks: Array) -> Any:
        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
        kept = (rows >= 0) & (columns >= 0)
        return sparse.coo_matrix((blocks[kept], (rows[kept], columns[kept])), [self.rhs.size] * 2)

    def write(self, path: Path | str) -> None:
        """As an element file."""
        sizes = [len(element) for dofs, _ in self.groups for element in dofs]
        np.savez(path, rhs=self.rhs, element_offsets=np.cumsum([0, *sizes]),
                 element_dofs=np.concatenate([dofs.ravel() for dofs, _ in self.groups]),
                 element_matrices=np.concatenate([blocks.ravel() for _, blocks in self.groups]))
