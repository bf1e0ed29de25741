"""A rounded rubber pad between two rigid plates, on mean-dilatation bricks, which do not lock."""
import numpy as np
from skfem import Basis, MeshHex

from .bricks import Box
from .nodal import elastic_matrices
from .system import NodalSystem, require

ROUNDING = 0.35  # 0.5 gives a disc, whose four corner bricks degenerate
DEVIATORIC_LAME = -2 / 3  # leaves no stiffness against a change of volume


def build(scale: float, poisson: float = 0.4999, height: float = 0.8) -> NodalSystem:
    """The pad is 2 wide, and has a shear modulus of 1."""
    require(poisson < 0.5 and height > 0, "poisson must be below 0.5, and height positive")
    box = Box(scale, (27, 27, 12))
    u, v, w = 2 * box.mesh.p / box.size[:, None] - 1
    mesh = MeshHex(np.array([u * np.sqrt(1 - ROUNDING * v**2), v * np.sqrt(1 - ROUNDING * u**2),
                             w * height / 2]), box.mesh.t)
    basis = Basis(mesh, mesh.elem(), intorder=2)
    swelling = np.hstack([(shape.grad * basis.dx).sum(axis=2).T for (shape,) in basis.basis])
    bulk_modulus = poisson / (0.5 - poisson) - DEVIATORIC_LAME
    dilatation = np.einsum("e,ei,ej->eij", bulk_modulus / basis.dx.sum(axis=1), swelling, swelling)
    system = NodalSystem(mesh.p.T, 3, clamped=abs(w) == 1)
    system.add_on_nodes(mesh.t.T, elastic_matrices(mesh, DEVIATORIC_LAME) + dilatation)
    return system
