"""Diffusion on the unit square by symmetric interior penalties, on scikit-fem's triangles.

Every facet is an element, with an indefinite matrix. The boundary is held by its facets alone.
"""
from typing import Any

import numpy as np
import skfem
from skfem.models.poisson import laplace

from .system import Array, System, require

TRIANGLES = {1: skfem.ElementTriP1, 2: skfem.ElementTriP2, 3: skfem.ElementTriP3}


def facet_matrices(sides: list[Any], penalty: float) -> Array:
    """The integral of penalty / h [u][v] - {du/dn}[v] - [u]{dv/dn}, seen from one or two sides."""
    normals, weights = np.asarray(sides[0].normals), sides[0].dx
    shapes = [(sign, shape) for sign, side in zip((1, -1), sides) for (shape,) in side.basis]
    jumps = np.array([sign * np.asarray(shape) for sign, shape in shapes])
    fluxes = np.array([(shape.grad * normals).sum(axis=0) for _, shape in shapes]) / len(sides)
    lengths = weights.sum(axis=1, keepdims=True)
    half = np.einsum("ifq,jfq,fq->fij", penalty / (2 * lengths) * jumps - fluxes, jumps, weights)
    return np.asarray(half + half.transpose(0, 2, 1))


def build(scale: float, order: int = 2, penalty: float = 20.0) -> System:
    """Too small a penalty makes the sum indefinite too."""
    require(order in TRIANGLES, "order must be 1, 2 or 3")
    unknowns_per_square = (order + 1) * (order + 2)
    ticks = np.linspace(0, 1, round((24_500 * scale / unknowns_per_square) ** 0.5) + 1)
    mesh, element = skfem.MeshTri.init_tensor(ticks, ticks), skfem.ElementDG(TRIANGLES[order]())
    volume = skfem.Basis(mesh, element)
    system = System(held=np.zeros(volume.N, dtype=bool))
    system.add(volume.element_dofs.T, laplace.elemental(volume).tolocal())
    for sides in ([skfem.FacetBasis(mesh, element)],
                  [skfem.InteriorFacetBasis(mesh, element, side=side) for side in range(2)]):
        dofs = np.concatenate([side.element_dofs for side in sides])
        system.add(dofs.T, facet_matrices(sides, penalty))
    return system
