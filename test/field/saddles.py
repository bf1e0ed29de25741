"""Saddle points on triangles and tetrahedra: quadratic velocities, and a pressure of lower order.

The pressures are numbered last.
"""
import numpy as np
from model import Array, Model, dofs_of
from models import ticks
from simplices import Mesh


class Mixed:
    """The element blocks on a unit square or cube, for a pressure of order 1 or 0."""

    def __init__(self, cells: int, dimension: int, pressure_order: int = 1) -> None:
        self.mesh = mesh = Mesh(*[ticks(cells)] * dimension)
        self.points, nodes = mesh.nodes(2)
        self.velocities = self.points.size
        corners = dimension + 1
        spread = (corners + 1) ** -0.5  # makes the rule exact for quadratics
        rule = (1 - spread) / corners + spread * np.eye(corners)
        weights: Array = mesh.volumes / corners
        samples = [mesh.shapes(2, at, slice(None)) for at in rule]
        values: Array = np.array([sample[0] for sample in samples])
        gradients: Array = np.array([sample[1] for sample in samples])
        shapes = rule if pressure_order == 1 else np.ones((corners, 1))
        pressures = mesh.cells if pressure_order == 1 else np.arange(len(nodes))[:, None]
        self.dofs = np.hstack([dofs_of(nodes, dimension), self.velocities + pressures])
        self.divergence = -np.einsum("qp,qeai,e->epai", shapes, gradients, weights)
        self.gradient = np.einsum("epi,qa,e->epai", mesh.slopes, values, weights)
        self.mass = np.einsum("qp,qr,e->epr", shapes, shapes, weights)

    def model(self, stiffness: Array, coupling: Array, compliance: float, enclosed: bool) -> Model:
        """Held at x = 0, or if `enclosed` all round; the load then sums to 0 on the pressures."""
        coupling = coupling.reshape(*coupling.shape[:2], -1)
        blocks = np.block([[stiffness, coupling.transpose(0, 2, 1)],
                           [coupling, -compliance * self.mass]])
        wall = (self.points % 1 == 0).any(axis=1) if enclosed else self.points[:, 0] == 0
        pressures = self.dofs.max() + 1 - self.velocities
        model = Model([(self.dofs, blocks)],
                      np.append(wall.repeat(self.mesh.dimension), np.zeros(pressures, bool)))
        if enclosed:
            model.rhs[-pressures:] -= model.rhs[-pressures:].mean()
        return model


def stokes(cells: int, dimension: int, enclosed: bool = False, pressure_order: int = 1,
           contrast: float = 1.0, by_parts: bool = False) -> Model:
    """The viscosity is `contrast` for x > 1/2. `by_parts` has (grad p, v) for -(p, div v)."""
    mixed = Mixed(cells, dimension, pressure_order)
    mesh = mixed.mesh
    viscosity = np.where(mesh.points[mesh.cells, 0].mean(axis=1) > 0.5, contrast, 1.0)
    stiffness = np.kron(viscosity[:, None, None] * mesh.diffusion(2), np.eye(dimension))
    return mixed.model(stiffness, mixed.gradient if by_parts else mixed.divergence, 0, enclosed)


def mixed_elasticity(cells: int, dimension: int, poisson: float, shear: float = 1.0) -> Model:
    """With p = -lambda div u as an unknown of its own."""
    mixed = Mixed(cells, dimension)
    return mixed.model(shear * mixed.mesh.elasticity(2, 0), mixed.divergence,
                       (0.5 - poisson) / (poisson * shear), False)
