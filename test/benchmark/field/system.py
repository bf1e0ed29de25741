"""Collects elements and supports, and writes them as an element file."""
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Choice = TypeVar("Choice")


def require(condition: bool, demand: str) -> None:
    if not condition:
        raise ValueError(demand)


def choose(what: str, name: str, choices: Mapping[str, Choice]) -> Choice:
    require(name in choices, f"{what} must be one of {', '.join(choices)}, not '{name}'")
    return choices[name]


def save(path: Path, arrays: Mapping[str, Any], without: Collection[str] = ()) -> None:
    """An interrupted run leaves no half file under that name."""
    draft = path.with_name(path.name + ".part")
    with draft.open("wb") as stream:
        np.savez(stream, **{name: arrays[name] for name in arrays if name not in without})
    draft.replace(path)


class System:
    """Unknowns that are `held` at zero are left out of the file."""

    def __init__(self, held: Array) -> None:
        self.held = held
        self.sizes: list[int] = []
        self.dofs: list[Array] = []
        self.entries: list[Array] = []

    def add(self, dofs: Array, matrices: Array) -> None:
        """Takes elements of one size, along the first axis."""
        self.sizes += [dofs.shape[1]] * len(dofs)
        self.dofs.append(dofs.ravel())
        self.entries.append(0.5 * (matrices + matrices.transpose(0, 2, 1)).ravel())

    def arrays(self) -> dict[str, Any]:
        kept = np.flatnonzero(~self.held)
        renumbered = np.full(self.held.size, -1)
        renumbered[kept] = np.arange(kept.size)
        return {"element_offsets": np.cumsum([0, *self.sizes]),
                "element_dofs": renumbered[np.concatenate(self.dofs)],
                "element_matrices": np.concatenate(self.entries),
                "rhs": np.random.default_rng(0).normal(size=kept.size)}


class NodalSystem(System):
    """Each node has a scalar, three displacements, or those and three rotations.

    The file also holds the coordinates and the null space, which only the peers read.
    """

    def __init__(self, points: Array, width: int, clamped: Array) -> None:
        super().__init__(clamped.repeat(width))
        self.width = width
        self.free_points = points[~clamped]

    def add_on_nodes(self, nodes: Array, matrices: Array) -> None:
        components = np.tile(np.arange(self.width), nodes.shape[1])
        self.add(self.width * nodes.repeat(self.width, axis=1) + components, matrices)

    def nullspace(self) -> Array:
        x, y, z = (self.free_points - self.free_points.mean(axis=0)).T
        if self.width == 1:
            return np.ones((x.size, 1))
        motions = np.tile(np.eye(self.width, 6), (x.size, 1, 1))
        motions[:, 1, 3], motions[:, 2, 3] = -z, y
        motions[:, 2, 4], motions[:, 0, 4] = -x, z
        motions[:, 0, 5], motions[:, 1, 5] = -y, x
        return motions.reshape(-1, 6)

    def arrays(self) -> dict[str, Any]:
        return super().arrays() | {"coordinates": self.free_points, "nullspace": self.nullspace()}
