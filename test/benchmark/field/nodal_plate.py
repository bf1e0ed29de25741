"""The Mindlin plate in the quadratic Lagrange basis, numbered by node, as the AMG peers need it."""
import ngsolve
import numpy as np

from .parts import element_matrices
from .plate import energy, plate_space
from .system import Array, NodalSystem, require

# Barycentric, in the order of NGSolve's unknowns: the vertices, then the middles of the edges.
NODES = np.array([[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 0, 1], [0, 1, 1], [1, 1, 0]]) / 2


class PlateSystem(NodalSystem):
    """A node has a deflection and its two slopes."""

    def nullspace(self) -> Array:
        motions = np.tile(np.eye(3), (len(self.free_points), 1, 1))
        motions[:, 0, 1:] = self.free_points - self.free_points.mean(axis=0)
        return motions.reshape(-1, 3)


def build(scale: float, shape: str = "corner", thickness: float = 1e-3) -> NodalSystem:
    require(thickness > 0, "thickness must be positive")
    space = plate_space(shape, 2, scale)
    scalar = space.components[0]
    points = np.empty((scalar.ndof, 2))
    for cell in scalar.Elements():
        points[cell.dofs] = NODES @ [space.mesh[vertex].point for vertex in cell.vertices]
    triangle = scalar.GetFE(ngsolve.ElementId(0))
    values = np.array([list(triangle.CalcShape(x, y)) for x, y, _ in NODES])
    to_hierarchical = np.kron(np.eye(3), np.linalg.inv(values))
    system = PlateSystem(points, 3, clamped=~np.fromiter(scalar.FreeDofs(), dtype=bool))
    for dofs, matrix in element_matrices(space, energy(space, thickness)):
        components, nodes = np.divmod(dofs, scalar.ndof)
        system.add(3 * nodes + components, to_hierarchical.T @ matrix @ to_hierarchical)
    return system
