"""A Reissner-Mindlin plate on NGSolve's triangles, with a bending stiffness of 1."""
from typing import Any

from ngsolve import H1, FESpace, VectorH1, div, grad

from .parts import SHEETS, SUPPORT, integrate, mesh_part, strain_product
from .system import System, require

POISSON = 0.3
SHEAR_CORRECTION = 5 / 6


def plate_space(shape: str, order: int, scale: float) -> Any:
    """Of the deflection and the rotations."""
    mesh = mesh_part(shape, SHEETS, 0.0155 * order, scale)
    return FESpace([kind(mesh, order=order, dirichlet=SUPPORT) for kind in (H1, VectorH1)])


def energy(space: Any, thickness: float) -> Any:
    deflections, rotations = zip(*space.TnT())
    shears = [grad(w) - theta for w, theta in zip(deflections, rotations)]
    shear_stiffness = 6 * SHEAR_CORRECTION * (1 - POISSON) / thickness**2
    return ((1 - POISSON) * strain_product(*rotations)
            + POISSON * div(rotations[0]) * div(rotations[1])
            + shear_stiffness * shears[0] * shears[1])


def build(scale: float, shape: str = "strip", thickness: float = 1e-3, order: int = 2) -> System:
    require(thickness > 0 and order > 0, "thickness and order must be positive")
    space = plate_space(shape, order, scale)
    return integrate(space, energy(space, thickness))
