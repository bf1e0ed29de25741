"""A foam of voxels, whose pores are overlapping balls of a soft material at random places."""
import numpy as np
from scipy.spatial import KDTree

from .bricks import Box
from .system import NodalSystem, require

VOXELS_PER_PORE = 90


def build(scale: float, pores: float = 1e-6, porosity: float = 0.72) -> NodalSystem:
    """`pores` is their stiffness, relative to the solid's."""
    require(pores > 0 and porosity < 1, "pores must be positive, and porosity below 1")
    box = Box(scale, (20, 20, 20))
    middles = np.random.default_rng(0).random((1 + len(box.centres) // VOXELS_PER_PORE, 3))
    distances = KDTree(middles).query(box.centres)[0]
    return box.cantilever(np.where(distances < np.quantile(distances, porosity), pores, 1))
