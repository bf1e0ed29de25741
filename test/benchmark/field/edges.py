"""curl curl u + mass u on NGSolve's Nedelec elements, with one unknown to an edge."""
from ngsolve import HCurl, curl

from .parts import SHEETS, SOLIDS, SUPPORT, integrate, mesh_part
from .system import System, require


def build(scale: float, shape: str = "bracket", mass: float = 1.0) -> System:
    require(mass > 0, "mass must be positive")
    mesh = mesh_part(shape, SOLIDS | SHEETS, 0.016 if shape in SHEETS else 0.063, scale)
    space = HCurl(mesh, order=0, dirichlet=SUPPORT)
    u, v = space.TnT()
    return integrate(space, mass * u * v + curl(u) * curl(v))
