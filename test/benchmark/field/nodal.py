"""Element matrices from scikit-fem, for elements whose unknowns lie at the mesh's vertices."""
from typing import Any

import numpy as np
from skfem import Basis, ElementVector
from skfem.models.elasticity import linear_elasticity
from skfem.models.poisson import laplace

from .system import Array

LAME = 1.5  # with a shear modulus of 1, a Poisson ratio of 0.3


def diffusion_matrices(mesh: Any) -> Array:
    return np.asarray(laplace.elemental(Basis(mesh, mesh.elem())).tolocal())


def elastic_matrices(mesh: Any, lame: float = LAME) -> Array:
    """Of a material with a shear modulus of 1."""
    basis = Basis(mesh, ElementVector(mesh.elem()), intorder=2)
    return np.asarray(linear_elasticity(Lambda=lame, Mu=1.0).elemental(basis).tolocal())
