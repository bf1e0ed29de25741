"""A Reissner-Mindlin plate on NGSolve's triangles, with a bending stiffness of 1."""
from ngsolve import H1, FESpace, VectorH1, div, grad

from .parts import SHEETS, SUPPORT, integrate, mesh_part, strain_product
from .system import System, require

POISSON = 0.3
SHEAR_CORRECTION = 5 / 6


def build(scale: float, shape: str = "strip", thickness: float = 1e-3, order: int = 2) -> System:
    require(thickness > 0 and order > 0, "thickness and order must be positive")
    mesh = mesh_part(shape, SHEETS, 0.0155 * order, scale)
    space = FESpace([kind(mesh, order=order, dirichlet=SUPPORT) for kind in (H1, VectorH1)])
    deflections, rotations = zip(*space.TnT())
    shears = [grad(w) - theta for w, theta in zip(deflections, rotations)]
    shear_stiffness = 6 * SHEAR_CORRECTION * (1 - POISSON) / thickness**2
    return integrate(space, (1 - POISSON) * strain_product(*rotations)
                     + POISSON * div(rotations[0]) * div(rotations[1])
                     + shear_stiffness * shears[0] * shears[1])
