"""An aluminium shell of pyfe3d's four-node elements, clamped along one edge."""
import numpy as np
from pyfe3d.shellprop_utils import isotropic_plate

from .structural import stiffness_matrices
from .system import Array, NodalSystem, choose, require


def roof(along: Array, across: Array) -> list[Array]:
    """A piece of a cylinder of radius 1."""
    return [along, np.sin(across), np.cos(across)]


def dome(along: Array, across: Array) -> list[Array]:
    """A piece of the unit sphere, from the equator up."""
    ring = np.cos(along / 2)
    return [ring * np.cos(across), ring * np.sin(across), np.sin(along / 2)]


def twisted(along: Array, across: Array) -> list[Array]:
    """A blade that makes an eighth of a turn per unit of length."""
    chord, turn = across - across.mean(), along * np.pi / 4
    return [along, chord * np.cos(turn), chord * np.sin(turn)]


def aluminium_shell(points: Array, cells: Array, thickness: float, clamped: Array) -> NodalSystem:
    section = isotropic_plate(E=70e9, nu=0.3, thickness=thickness)
    system = NodalSystem(points, 6, clamped)
    system.add_on_nodes(cells, stiffness_matrices("Quad4", points[cells], section))
    return system


def build(scale: float, shape: str = "roof", thickness: float = 1e-3, length: float = 2.0,
          width: float = 1.4) -> NodalSystem:
    require(min(thickness, length, width) > 0, "thickness, length and width must be positive")
    surface = choose("shape", shape, {"roof": roof, "dome": dome, "twisted": twisted})
    side = round(64 * scale**0.5) + 1
    row, column = np.divmod(np.arange(side**2), side)
    points = np.column_stack(surface(length * row / (side - 1), width * column / (side - 1)))
    first_corners = np.flatnonzero(np.maximum(row, column) < side - 1)
    cells = first_corners[:, None] + np.array([0, side, side + 1, 1])
    return aluminium_shell(points, cells, thickness, clamped=row == 0)
