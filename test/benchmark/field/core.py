"""A cube of bricks around a nearly incompressible ball of the same shear modulus."""
import numpy as np

from .bricks import Box
from .system import NodalSystem, require


def build(scale: float, diameter: float = 0.6, poisson: float = 0.4999) -> NodalSystem:
    """`diameter` is a share of the cube's side."""
    require(poisson < 0.5, "poisson must be below 0.5")
    box = Box(scale, (20, 20, 20))
    is_core = np.linalg.norm(box.centres - 0.5, axis=1) < diameter / 2
    return box.cantilever(poisson=np.where(is_core, poisson, 0.3))
