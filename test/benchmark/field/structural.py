"""Element matrices from pyfe3d, whose nodes have three displacements and three rotations."""
from typing import Any

import numpy as np
import pyfe3d

from .system import Array


def stiffness_matrices(kind: str, corners: Array, section: Any,
                       orientation: tuple[float, ...] = ()) -> Array:
    """`corners` is (elements, nodes, 3). A beam needs an `orientation` that is not along it.

    pyfe3d only assembles, so it gets a structure in which no two elements share a node.
    """
    count, nodes, _ = corners.shape
    size = 6 * nodes
    stride = getattr(pyfe3d, f"{kind}Data")().KC0_SPARSE_SIZE
    rows, columns = np.zeros((2, count * stride), dtype=pyfe3d.INT)
    values = np.zeros(count * stride)
    positions = corners.ravel()
    probe = getattr(pyfe3d, f"{kind}Probe")()
    for index in range(count):
        element = getattr(pyfe3d, kind)(probe)
        element.init_k_KC0 = index * stride
        for node, first_dof in enumerate(range(index * size, (index + 1) * size, 6), start=1):
            setattr(element, f"c{node}", first_dof)
        element.update_rotation_matrix(*orientation, positions)
        element.update_probe_xe(positions)
        element.update_KC0(rows, columns, values, section)
    blocks = np.bincount(rows * size + columns % size, values, minlength=count * size**2)
    return blocks.reshape(count, size, size)
