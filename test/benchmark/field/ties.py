"""Two elastic unit cubes of scikit-fem's hexahedra, one on the other, whose meshes do not match.

A stiff spring ties each node of the lower one's top to the face of the upper one that it touches.
"""
import itertools

import numpy as np
from skfem import MeshHex

from .nodal import elastic_matrices
from .system import NodalSystem, require


def hats_at(position: float, cells: int) -> list[tuple[int, float]]:
    """The two nodes around a position in [0, 1], each with its linear weight."""
    left = min(int(position * cells), cells - 1)
    return [(node, 1 - abs(position * cells - node)) for node in (left, left + 1)]


def build(scale: float, stiffness: float = 1e6, ratio: float = 0.7,
          contrast: float = 1.0) -> NodalSystem:
    """`stiffness` is relative to a lower cell's. The upper cube has `ratio` times as many cells
    along a side, and `contrast` times the modulus."""
    require(min(stiffness, ratio, contrast) > 0, "stiffness, ratio and contrast must be positive")
    below = round(17 * scale ** (1 / 3))
    above = max(1, round(ratio * below))
    lower, upper = (MeshHex.init_tensor(*np.tile(np.linspace(0, 1, cells + 1), (3, 1)))
                    for cells in (below, above))
    points = np.concatenate([lower.p.T, upper.p.T + [0, 0, 1]])
    system = NodalSystem(points, 3, clamped=points[:, 2] == 0)
    system.add_on_nodes(lower.t.T, elastic_matrices(lower))
    system.add_on_nodes(upper.t.T + lower.nvertices, contrast * elastic_matrices(upper))

    underside = {(round(x * above), round(y * above)): node
                 for node, (x, y, z) in enumerate(upper.p.T, start=lower.nvertices) if z == 0}
    for node in np.flatnonzero(lower.p[2] == 1):
        shares = {node: 1.0}
        for (i, a), (j, b) in itertools.product(*(hats_at(x, above) for x in points[node, :2])):
            shares[underside[i, j]] = -a * b
        stretch = np.kron([list(shares.values())], np.eye(3))
        spring = stiffness / below * stretch.T @ stretch
        system.add_on_nodes(np.array([list(shares)]), spring[None])
    return system
