"""A boundary layer: scikit-fem's linear tetrahedra, ever flatter towards the wall z = 0."""
from collections.abc import Callable

import numpy as np
from skfem import MeshTet

from .nodal import diffusion_matrices, elastic_matrices
from .system import Array, NodalSystem, choose, require

# The unknowns of a node, the cells along a side at scale 1, and the element matrices.
PHYSICS: dict[str, tuple[int, int, Callable[..., Array]]] = {
    "diffusion": (1, 29, diffusion_matrices), "elasticity": (3, 20, elastic_matrices)}


def build(scale: float, physics: str = "diffusion", aspect: float = 1e3,
          graded: float = 0.7) -> NodalSystem:
    """The cells' aspect ratio falls geometrically to 1 over the share `graded` of the layers."""
    require(aspect >= 1 and graded > 0, "aspect must be at least 1, and graded positive")
    width, cells, matrices = choose("physics", physics, PHYSICS)
    cells = round(cells * scale ** (1 / 3))
    flatness = aspect ** np.interp(np.arange(cells), [0, graded * cells], [1, 0])
    ticks = np.arange(cells + 1) / cells
    mesh = MeshTet.init_tensor(ticks, ticks, np.cumsum([0, *(1 / (cells * flatness))]))
    system = NodalSystem(mesh.p.T, width, clamped=mesh.p[0] == 0)
    system.add_on_nodes(mesh.t.T, matrices(mesh))
    return system
