"""Shell and beam elements in their own axes. A node has u, v, w and the rotations about x, y, z."""
import itertools

import numpy as np
from model import Array

POISSON = 0.3  # Young's modulus is 1
SHEAR_MODULUS = 0.5 / (1 + POISSON)
PLANE_STRESS = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]]) \
    / (1 - POISSON**2)
DRILLING = 1e-3  # the share of the shear modulus that ties the rotation about z to the membrane
U, V, W, ABOUT_X, ABOUT_Y, ABOUT_Z = np.eye(6)
GAUSS_POINTS = list(itertools.product([0.5 - 12**-0.5, 0.5 + 12**-0.5], repeat=2))


def bilinear(s: float, t: float, a: float, b: float) -> tuple[Array, Array, Array]:
    """Values, d/dx and d/dy at (s a, t b), for the nodes (0, 0), (0, b), (a, 0) and (a, b)."""
    along, across, slope = np.array([1 - s, s]), np.array([1 - t, t]), np.array([-1, 1])
    return np.kron(along, across), np.kron(slope / a, across), np.kron(along, slope / b)


def shell_facet(a: float, b: float, thickness: float) -> Array:
    """A flat rectangle. Its shear strains are taken on the middle lines, so it does not lock."""
    matrix = np.zeros((24, 24))
    for s, t in GAUSS_POINTS:
        value, dx, dy = bilinear(s, t, a, b)
        stretch = np.array([np.kron(dx, U), np.kron(dy, V), np.kron(dy, U) + np.kron(dx, V)])
        bend = np.array([np.kron(dx, ABOUT_Y), -np.kron(dy, ABOUT_X),
                         np.kron(dy, ABOUT_Y) - np.kron(dx, ABOUT_X)])
        shear = np.array([np.kron(dx, W) + np.kron(bilinear(0.5, t, a, b)[0], ABOUT_Y),
                          np.kron(dy, W) - np.kron(bilinear(s, 0.5, a, b)[0], ABOUT_X)])
        drill = np.kron(value, ABOUT_Z) - (np.kron(dx, V) - np.kron(dy, U)) / 2
        matrix += stretch.T @ PLANE_STRESS @ stretch
        matrix += thickness**2 / 12 * bend.T @ PLANE_STRESS @ bend
        matrix += SHEAR_MODULUS * (5 / 6 * shear.T @ shear + DRILLING * np.outer(drill, drill))
    return matrix * thickness * a * b / 4


def facet_prestress(a: float, b: float) -> Array:
    """The stiffness that a unit tension along x gives to the deflection."""
    slopes = np.array([np.kron(bilinear(s, t, a, b)[1], W) for s, t in GAUSS_POINTS])
    return np.asarray(slopes.T @ slopes * a * b / 4)


def beam(length: float, radius: float) -> Array:
    """An Euler-Bernoulli beam along x, with a round section."""
    area, inertia = np.pi * radius**2, np.pi * radius**4 / 4
    change, mean = np.array([-1, 1]) / length, np.array([0.5, 0.5])
    # Each strain with its stiffness. The last two are the linear parts of the curvatures.
    strains = [(area, np.kron(change, U)),
               (2 * SHEAR_MODULUS * inertia, np.kron(change, ABOUT_X)),
               (inertia, np.kron(change, ABOUT_Y)),
               (inertia, np.kron(change, ABOUT_Z)),
               (12 * inertia / length**2, np.kron(change, V) - np.kron(mean, ABOUT_Z)),
               (12 * inertia / length**2, np.kron(change, W) + np.kron(mean, ABOUT_Y))]
    return np.asarray(length * sum(stiffness * np.outer(row, row) for stiffness, row in strains))


def turned(matrix: Array, axes: Array) -> Array:
    """The element in global axes. The rows of `axes` are its own."""
    rotation = np.kron(np.eye(len(matrix) // 3), axes)
    return np.asarray(rotation.T @ matrix @ rotation)
