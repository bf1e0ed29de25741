"""A cubic lattice of round steel bars of length 1, in pyfe3d's beams, clamped to the ground."""
import itertools
import math

import numpy as np
from pyfe3d.beamprop import BeamProp

from .structural import stiffness_matrices
from .system import NodalSystem, require

# Any direction that no bar has: a round section is the same however it is turned.
ORIENTATION = (1.0, 1.1, 1.2)


def round_bar(radius: float) -> BeamProp:
    section = BeamProp()
    section.E, section.G = 200e9, 77e9
    section.A = math.pi * radius**2
    section.J = section.A * radius**2 / 2
    section.Iyy = section.Izz = section.J / 2
    return section


def build(scale: float, radius: float = 0.02, pieces: int = 3, shake: float = 0.0) -> NodalSystem:
    """A bar has `pieces` elements. Joints move at random by up to `shake` along each axis."""
    require(radius > 0 and pieces > 0, "radius and pieces must be positive")
    require(shake < 0.5, "shake must be below 0.5")
    side = max(2, round((5103 * scale / (3 * pieces - 2)) ** (1 / 3)))  # 9 at the defaults
    joints = {place: node for node, place in enumerate(itertools.product(range(side), repeat=3))}
    random = np.random.default_rng(0)
    points = [np.add(place, shake * random.uniform(-1, 1, 3)) for place in joints]
    beams: list[tuple[int, int]] = []
    for (x, y, z), start in joints.items():
        for neighbour in ((x + 1, y, z), (x, y + 1, z), (x, y, z + 1)):
            if (end := joints.get(neighbour)) is not None:
                between = range(len(points), len(points) + pieces - 1)
                points.extend(np.linspace(points[start], points[end], pieces + 1)[1:-1])
                beams.extend(itertools.pairwise([start, *between, end]))
    nodes, cells = np.array(points), np.array(beams)
    clamped = np.zeros(len(nodes), dtype=bool)
    clamped[[node for place, node in joints.items() if place[2] == 0]] = True
    system = NodalSystem(nodes, 6, clamped)
    system.add_on_nodes(cells, stiffness_matrices("BeamC", nodes[cells], round_bar(radius),
                                                  ORIENTATION))
    return system
