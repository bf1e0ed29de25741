"""Diffusion or elasticity on Netgen's linear tetrahedra, with the nodes in the mesher's order."""
from collections.abc import Callable

import numpy as np
from skfem import MeshTet

from .nodal import diffusion_matrices, elastic_matrices
from .parts import SOLIDS, mesh_part
from .system import Array, NodalSystem, choose

# The unknowns of a node, the cell size at scale 1, and the element matrices.
PHYSICS: dict[str, tuple[int, float, Callable[..., Array]]] = {
    "diffusion": (1, 0.033, diffusion_matrices), "elasticity": (3, 0.047, elastic_matrices)}


def build(scale: float, physics: str = "diffusion", shape: str = "bracket") -> NodalSystem:
    width, cell_size, matrices = choose("physics", physics, PHYSICS)
    part = mesh_part(shape, SOLIDS, cell_size, scale).ngmesh
    points, cells = part.Coordinates(), part.Elements3D().NumPy()["nodes"][:, :4] - 1
    mesh = MeshTet(points.T.copy(), cells.T.copy())
    system = NodalSystem(mesh.p.T, width, clamped=np.isclose(mesh.p[0], 0))
    system.add_on_nodes(mesh.t.T, matrices(mesh))
    return system
