"""A panel of thin plies, stiff and soft in turn, each one brick thick."""
import numpy as np

from .bricks import Box
from .system import NodalSystem, require


def build(scale: float, contrast: float = 1e4, aspect: float = 10.0) -> NodalSystem:
    """`aspect` is a brick's width over its thickness."""
    require(min(contrast, aspect) > 0, "contrast and aspect must be positive")
    box = Box(scale, (32, 21, 11), brick=(1, 1, 1 / aspect))
    plies = (box.centres[:, 2] * box.cells[2]).astype(int)
    return box.cantilever(np.where(plies % 2, 1 / contrast, 1))
