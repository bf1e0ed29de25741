"""Checks the models against theory, with SciPy alone."""
import unittest

import models
import numpy as np
import structures
from scipy.sparse.linalg import splu, spsolve
from simplices import Mesh


def negative_eigenvalues(matrix):
    """By Sylvester's law, from elimination on the diagonal."""
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0,
                   options={"SymmetricMode": True})
    assert (factors.perm_r == factors.perm_c).all()
    return np.count_nonzero(factors.U.diagonal() <= 0)


def spectrum(block):
    values = np.linalg.eigvalsh(block)
    return values / values[-1]


class Models(unittest.TestCase):
    def test_all_are_definite_and_small(self):
        for name, make in models.MODELS.items():
            with self.subTest(name):
                matrix = make().matrix
                self.assertTrue(3000 <= matrix.shape[0] <= 8000, matrix.shape)
                self.assertEqual(negative_eigenvalues(matrix), 0)

    def test_elements_have_their_null_spaces(self):
        for model, nullity in [(models.shell(4), 6), (models.frame(2), 6), (models.tied(2, 1), 6),
                               (models.incompressible(1), 6), (models.boundary_layer(3), 1),
                               (models.edges(1, mass=0), 3), (models.edges2d(1, mass=0), 2)]:
            values = spectrum(model.groups[0][1][-1])
            self.assertEqual(np.count_nonzero(values < 1e-13), nullity)
            self.assertGreater(values[0], -1e-13)

    def test_facets_and_prestress_are_indefinite(self):
        for model in (models.discontinuous(2), models.nitsche(2), models.prestressed(6)):
            self.assertLess(spectrum(model.groups[-1][1][0])[0], -1e-6)

    def test_the_plate_buckles_at_its_buckling_load(self):
        counts = [negative_eigenvalues(models.prestressed(8, load=load).matrix)
                  for load in (0.99, 1.01)]
        self.assertEqual(counts, [0, 1])

    def test_a_flat_shell_bends_like_a_cantilever(self):
        cells, thickness = 10, 1e-3
        model = models.shell(cells, thickness, angle=0)
        load = np.zeros((cells, cells + 1, 6))
        load[-1, :, 2] = 1 / (cells + 1)
        deflection = load.ravel() @ spsolve(model.matrix, load.ravel())
        self.assertTrue(1 - structures.POISSON**2 < deflection * thickness**3 / 4 < 1, deflection)

    def test_a_beam_bends_like_a_cantilever(self):
        flexibility = np.linalg.inv(structures.beam(2, 0.1)[6:, 6:])
        np.testing.assert_allclose(flexibility.diagonal()[1:3], 2**3 / (3 * np.pi * 0.1**4 / 4))

    def test_facet_terms_solve_poissons_equation(self):
        mesh = Mesh(models.ticks(12), models.ticks(12))
        points, nodes = mesh.nodes(2)
        exact = np.sin(np.pi * points).prod(axis=1)[nodes]
        for model in (models.discontinuous(12), models.nitsche(12)):
            dofs = model.groups[0][0]
            load = np.zeros(model.rhs.size)  # by the rule of the edges' middles
            np.add.at(load, dofs[:, 3:], 2 * np.pi**2 * exact[:, 3:] * mesh.volumes[:, None] / 3)
            np.testing.assert_allclose(spsolve(model.matrix, load)[dofs], exact, atol=5e-3)

    def test_ties_let_the_cubes_turn_together(self):
        model = models.tied(3, 2)
        points = np.vstack([Mesh(*[models.ticks(3)] * 3).points,
                            Mesh(*[models.ticks(2)] * 3).points + [0, 0, 1]])
        motion = np.cross([1, 2, 3], points).ravel()[~model.held]
        np.testing.assert_allclose(model.assemble(*model.groups[2]) @ motion, 0, atol=1e-5)

    def test_edge_elements_give_a_linear_field_its_energy(self):
        mesh = Mesh(*[models.ticks(2)] * 3)
        start, end = mesh.points[mesh.edges.T]
        circulations = (np.cross([0, 0, 1], (start + end) / 2) * (end - start)).sum(axis=1)
        local = circulations[mesh.cell_edges]
        energy = np.einsum("ke,kef,kf", local, models.edges(2).groups[0][1], local)
        self.assertAlmostEqual(energy, 4 + 2 / 3)


if __name__ == "__main__":
    unittest.main()
