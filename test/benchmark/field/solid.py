"""Linear elasticity on tetrahedra, in NGSolve's hierarchical basis, with a shear modulus of 1."""
from ngsolve import VectorH1, div

from .parts import SOLIDS, SUPPORT, integrate, mesh_part, strain_product
from .system import System, require


def build(scale: float, shape: str = "bracket", poisson: float = 0.3, order: int = 2) -> System:
    require(poisson < 0.5, "poisson must be below 0.5")
    require(order > 0, "order must be positive")
    space = VectorH1(mesh_part(shape, SOLIDS, order / 20, scale), order=order, dirichlet=SUPPORT)
    u, v = space.TnT()
    lame = poisson / (0.5 - poisson)
    return integrate(space, 2 * strain_product(u, v) + lame * div(u) * div(v))
