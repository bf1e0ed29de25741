"""Boxes of scikit-fem's trilinear bricks."""
import numpy as np
from skfem import MeshHex

from .nodal import elastic_matrices
from .system import Array, NodalSystem


class Box:
    """Of equal bricks. Their numbers along the axes are `cells` at scale 1."""

    def __init__(self, scale: float, cells: tuple[int, int, int],
                 brick: tuple[float, float, float] = (1, 1, 1)) -> None:
        self.cells = np.maximum(2, np.rint(np.multiply(cells, scale ** (1 / 3))).astype(int))
        ticks = [length * np.arange(count + 1.0) for length, count in zip(brick, self.cells)]
        self.mesh = MeshHex.init_tensor(*ticks)
        self.first_brick = MeshHex.init_tensor(*(axis[:2] for axis in ticks))
        self.size = self.mesh.p.max(axis=1)
        self.centres = self.mesh.p.T[self.mesh.t].mean(axis=0) / self.size  # in the unit cube

    def cantilever(self, shear_moduli: Array | float = 1.0,
                   poisson: Array | float = 0.3) -> NodalSystem:
        """Clamped at x = 0. Each material constant is one number, or one for each brick."""
        shear = elastic_matrices(self.first_brick, lame=0)
        dilatation = elastic_matrices(self.first_brick, lame=1) - shear
        moduli, lame = (np.broadcast_to(values, len(self.centres))[:, None, None]
                        for values in (shear_moduli, poisson / (0.5 - poisson)))
        system = NodalSystem(self.mesh.p.T, 3, clamped=self.mesh.p[0] == 0)
        system.add_on_nodes(self.mesh.t.T, moduli * (shear + lame * dilatation))
        return system
