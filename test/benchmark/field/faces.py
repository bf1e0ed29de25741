"""-grad div u + mass u on NGSolve's Raviart-Thomas elements, with one unknown to a face."""
from ngsolve import HDiv, div

from .parts import SOLIDS, SUPPORT, integrate, mesh_part
from .system import System, require


def build(scale: float, shape: str = "bracket", mass: float = 1.0) -> System:
    require(mass > 0, "mass must be positive")
    space = HDiv(mesh_part(shape, SOLIDS, 0.07, scale), order=0, RT=True, dirichlet=SUPPORT)
    u, v = space.TnT()
    return integrate(space, mass * u * v + div(u) * div(v))
