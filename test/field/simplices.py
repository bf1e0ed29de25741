"""Triangles and tetrahedra, and Lagrange elements of order 1 and 2 on them."""
import itertools
import math

import numpy as np
from model import Array

GAUSS = ([-0.6**0.5, 0, 0.6**0.5], [5 / 9, 8 / 9, 5 / 9])  # points in [-1, 1], and weights


class Mesh:
    """A box with the given ticks on each axis, every brick of it cut into simplices.

    A cell's vertices ascend, so that neighbours agree on the direction of an edge.
    """

    def __init__(self, *ticks: Array) -> None:
        self.dimension = len(ticks)
        self.points = np.array(list(itertools.product(*ticks)))
        ids = np.arange(len(self.points)).reshape([len(axis) for axis in ticks])
        origins = ids[(slice(-1),) * self.dimension].ravel()
        steps = [stride // ids.itemsize for stride in ids.strides]
        paths = np.array([np.cumsum([0, *order]) for order in itertools.permutations(steps)])
        self.cells = np.add.outer(origins, paths).reshape(-1, self.dimension + 1)

        affine = np.insert(self.points[self.cells], 0, 1, axis=2)
        self.volumes = abs(np.linalg.det(affine)) / math.factorial(self.dimension)
        # Of the barycentric coordinates: (cell, vertex, axis).
        self.slopes = np.linalg.inv(affine)[:, 1:].transpose(0, 2, 1)
        self.local_edges = np.array(list(itertools.combinations(range(self.dimension + 1), 2)))
        self.edges, inverse = np.unique(self.cells[:, self.local_edges].reshape(-1, 2), axis=0,
                                        return_inverse=True)
        self.cell_edges = inverse.reshape(len(self.cells), -1)

    def nodes(self, order: int) -> tuple[Array, Array]:
        """Where they lie, and each cell's: its vertices, then the middles of its edges."""
        if order == 1:
            return self.points, self.cells
        return (np.vstack([self.points, self.points[self.edges].mean(axis=1)]),
                np.hstack([self.cells, len(self.points) + self.cell_edges]))

    def shapes(self, order: int, at: Array, cells: slice) -> tuple[Array, Array]:
        """The values (node) and gradients (cell, node, axis) at barycentric coordinates."""
        unit = np.eye(len(at))
        if order == 1:
            return at, self.slopes[cells]
        a, b = self.local_edges.T
        values = np.concatenate([at * (2 * at - 1), 4 * at[a] * at[b]])
        derivatives = np.vstack([unit * (4 * at - 1),
                                 4 * (unit[a] * at[b, None] + unit[b] * at[a, None])])
        return values, derivatives @ self.slopes[cells]

    def gradient_products(self, order: int) -> Array:
        """The integrals of (d_i phi_a) (d_j phi_b), as (cell, a, i, b, j)."""
        count = self.dimension + 1
        spread = (count + 1) ** -0.5  # makes the rule exact for quadratics
        rule = (1 - spread) / count + spread * np.eye(count)
        gradients = np.array([self.shapes(order, at, slice(None))[1] for at in rule])
        return np.asarray(np.einsum("qeai,qebj,e->eaibj", gradients, gradients,
                                    self.volumes / count))

    def diffusion(self, order: int) -> Array:
        return np.asarray(np.einsum("eaibi->eab", self.gradient_products(order)))

    def elasticity(self, order: int, poisson: float) -> Array:
        """With a shear modulus of 1."""
        products = self.gradient_products(order)
        blocks = poisson / (0.5 - poisson) * products + products.swapaxes(2, 4)
        size = blocks.shape[1] * self.dimension
        return np.asarray(blocks.reshape(-1, size, size)
                          + np.kron(self.diffusion(order), np.eye(self.dimension)))

    def sides(self) -> list[list[tuple[int, int]]]:
        """For each edge of a mesh of triangles: the one or two cells, each with its local edge."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.edges]
        for (cell, local), edge in np.ndenumerate(self.cell_edges):
            found[edge].append((cell, local))
        return found

    def facet(self, order: int, sides: list[tuple[int, int]], penalty: float) -> Array:
        """penalty / h [u][v] - {du/dn}[v] - [u]{dv/dn} on an edge: with one side, Nitsche's."""
        cell, local = sides[0]
        inward = self.slopes[cell, 3 - self.local_edges[local].sum()]
        normal = -inward / np.linalg.norm(inward)
        length = 2 * self.volumes[cell] * np.linalg.norm(inward)
        terms = []
        for t, weight in zip(*GAUSS):
            ends = np.array([1 - t, 1 + t]) / 2
            traces = [self.shapes(order, ends @ np.eye(3)[self.local_edges[k]], slice(c, c + 1))
                      for c, k in sides]
            jump = np.concatenate([sign * values for sign, (values, _) in zip((1, -1), traces)])
            flux = np.concatenate([gradients[0] @ normal for _, gradients in traces]) / len(sides)
            terms.append(weight / 2 * (penalty * np.outer(jump, jump)
                                       - length * (np.outer(jump, flux) + np.outer(flux, jump))))
        return np.asarray(sum(terms))
