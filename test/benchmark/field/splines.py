"""Isogeometric elasticity: half a pipe on the smoothest B-splines, clamped along one cut."""
import itertools

import numpy as np
from scipy.interpolate import BSpline

from .nodal import LAME
from .system import Array, NodalSystem, require

# Around, along and through the wall. Scale 1 is only 10,000 unknowns, since the elements are large.
CONTROL_POINTS = (41, 14, 6)
WALL = 0.25  # the inner radius and the length are 1


def spans(count: int, degree: int) -> list[tuple[Array, Array, Array]]:
    """For each span of an open knot vector: its splines' numbers, and their values and slopes as
    (Gauss point, spline). A span has length 1."""
    knots = np.clip(np.arange(count + degree + 1.0), degree, count) - degree
    splines = BSpline(knots, np.eye(count), degree)
    points = (np.polynomial.legendre.leggauss(degree + 1)[0] + 1) / 2
    supports = np.add.outer(np.arange(count - degree), np.arange(degree + 1))
    return [(own, splines(own[0] + points)[:, own], splines(own[0] + points, nu=1)[:, own])
            for own in supports]


def stiffness(slopes: Array, weights: Array, controls: Array) -> Array:
    """`slopes` is (Gauss point, parameter, spline). The material is that of elastic_matrices."""
    jacobians = slopes @ controls
    roots = np.sqrt(weights * abs(np.linalg.det(jacobians)))
    gradients = roots[:, None, None] * np.linalg.solve(jacobians, slopes)
    products = np.tensordot(gradients, gradients, (0, 0)).transpose(1, 0, 3, 2)
    coupling = (LAME * products + products.swapaxes(1, 3)).reshape(controls.size, -1)
    return np.asarray(coupling + np.kron(np.einsum("aibi->ab", products), np.eye(3)))


def build(scale: float, degree: int = 2) -> NodalSystem:
    """The control points stay the same for all degrees, so the unknowns do too."""
    require(degree > 0, "degree must be positive")
    counts = [max(degree + 1, round(count * scale ** (1 / 3))) for count in CONTROL_POINTS]
    around, along, through = (index.ravel() / index.max() for index in np.indices(counts))
    radius, angle = 1 + WALL * through, np.pi * around
    controls = np.column_stack([radius * np.cos(angle), along, radius * np.sin(angle)])
    numbers = np.arange(len(controls)).reshape(counts)
    line = np.polynomial.legendre.leggauss(degree + 1)[1] / 2
    weights = np.kron(line, np.kron(line, line))
    system = NodalSystem(controls, 3, clamped=around == 0)
    for (i, u, du), (j, v, dv), (k, w, dw) in itertools.product(
            *(spans(count, degree) for count in counts)):
        nodes = numbers[np.ix_(i, j, k)].ravel()
        slopes = np.stack([np.kron(a, np.kron(b, c))
                           for a, b, c in ((du, v, w), (u, dv, w), (u, v, dw))], axis=1)
        system.add_on_nodes(nodes[None], stiffness(slopes, weights, controls[nodes])[None])
    return system
