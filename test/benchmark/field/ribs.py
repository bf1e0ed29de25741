"""A cylindrical skin with a grid of ribs on its inside, all of shell elements."""
import itertools

import numpy as np

from .shell import aluminium_shell, roof
from .system import NodalSystem, require

BAY = 6  # cells from one rib to the next
RIB_CELLS = 2  # over a rib's height
LENGTH, ANGLE = 1.8, 1.2


def build(scale: float, thickness: float = 1e-3, height: float = 0.06) -> NodalSystem:
    """The skin has radius 1, and is clamped at one end. `height` is that of the ribs."""
    require(thickness > 0 and 0 < height < 1, "thickness must be positive, and height in (0, 1)")
    rows, columns = (BAY * max(1, round(bays * scale**0.5)) for bays in (10, 6.6))
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    skin = [[(i + a, j + b, 0) for a, b in square]
            for i, j in itertools.product(range(rows), range(columns))]
    stringers = [[(i + a, j, k + b) for a, b in square] for i, j, k in itertools.product(
        range(rows), range(BAY // 2, columns, BAY), range(RIB_CELLS))]
    frames = [[(i, j + a, k + b) for a, b in square] for i, j, k in itertools.product(
        range(BAY // 2, rows, BAY), range(columns), range(RIB_CELLS))]
    places, cells = np.unique(np.reshape(skin + stringers + frames, (-1, 3)), axis=0,
                              return_inverse=True)
    along, across, depth = (places / [rows, columns, RIB_CELLS]).T
    points = np.column_stack(roof(LENGTH * along, ANGLE * across))
    points[:, 1:] *= 1 - height * depth[:, None]
    return aluminium_shell(points, cells.reshape(-1, 4), thickness, clamped=along == 0)
