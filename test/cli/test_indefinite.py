"""Checks amge solve --method indefinite on files: complex ones, saddle points and singular ones.

Usage: test_indefinite.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import numpy as np
import scipy.io
import scipy.sparse
from test_files import ProgramTest, laplacian
from test_solve import MULTIGRID, springs


def noise(size):
    return np.random.default_rng(0).standard_normal((size, 2)) @ [1, 1j]


class Indefinite(ProgramTest):
    def figures(self, *arguments, **how):
        self.amge("solve", *arguments, "--method", "indefinite", "--json", "run.json", **how)
        return json.loads((self.folder / "run.json").read_text())

    def assert_solves(self, matrix, x, load):
        self.assertLess(np.linalg.norm(matrix @ x - load), 1.01e-8 * np.linalg.norm(load))

    def test_a_complex_element_file_gets_a_complex_solution_on_three_ranks(self):
        arrays, matrix = springs(40)
        shift = -0.01 + 0.002j
        arrays["element_matrices"] = (arrays["element_matrices"] + shift * np.eye(2)).astype(">c16")
        matrix = matrix + shift * scipy.sparse.diags(matrix.diagonal())
        load = noise(1600)
        np.savez(self.folder / "a.npz", **arrays, rhs=load, dirichlet_dofs=[0, 1])
        run = self.figures("a.npz", *MULTIGRID, "--solution", "x.npy", ranks=3)
        x = np.load(self.folder / "x.npy")
        self.assertEqual((run["strategy"], run["krylov"], x[0], x[1]), ("source", "gmres", 0, 0))
        self.assert_solves(matrix[2:], x, load[2:])

    def test_matrix_and_load_may_each_be_complex(self):
        real = laplacian(40) - 0.05 * scipy.sparse.eye(1600)
        damped = real + 0.02j * scipy.sparse.eye(1600)
        scipy.io.mmwrite(self.folder / "b.mtx", noise(1600)[:, None], precision=17)
        for matrix, load, flags in ((damped, np.ones(1600), []),
                                    (real, noise(1600), ["--rhs", "b.mtx"])):
            scipy.io.mmwrite(self.folder / "a.mtx", matrix, precision=17)
            self.figures("a.mtx", *flags, "--solution", "x.mtx", ranks=2)
            self.assert_solves(matrix, scipy.io.mmread(self.folder / "x.mtx")[:, 0], load)

    def test_a_saddle_point_is_solved_and_the_attempts_add_up(self):
        line = scipy.sparse.diags([-1, 1], [0, 1], (29, 30))
        constraints = scipy.sparse.kron(scipy.sparse.eye(30), line).tocsr()[::2]
        matrix = scipy.sparse.bmat([[1e-4 * laplacian(30), constraints.T], [constraints, None]])
        scipy.io.mmwrite(self.folder / "a.mtx", matrix, precision=17)
        run = self.figures("a.mtx", "--solution", "x.npy")
        self.assert_solves(matrix, np.load(self.folder / "x.npy"), np.ones(matrix.shape[0]))
        self.assertEqual(run["iterations"], sum(step["iterations"] for step in run["attempts"]))
        self.assertIn("method indefinite", self.amge("solve", "a.mtx", status=2))

    def test_a_resonance_is_named_as_singular(self):
        lowest = 8 * np.sin(np.pi / 2 / 41) ** 2
        matrix = laplacian(40) - lowest * scipy.sparse.eye(1600)
        scipy.io.mmwrite(self.folder / "a.mtx", matrix, precision=17)
        self.assertIn("singular", self.figures("a.mtx", ranks=2, status=1)["failure"])

    def test_a_chosen_iteration_runs_if_the_preconditioner_allows_it(self):
        waves = "gallery:helmholtz:cells=9,kh=0.3"
        run = self.figures(waves, *MULTIGRID, "--krylov", "tfqmr")
        self.assertEqual((run["krylov"], run["strategy"]), ("tfqmr", "source"))
        errors = self.amge("solve", waves, "--method", "indefinite", *MULTIGRID,
                           "--krylov", "minres", status=2)
        self.assertIn("gmres or tfqmr", errors)
        self.assertRegex(self.amge("solve", waves, status=2), "complex.*method indefinite")

    def test_a_step_that_costs_more_than_factoring_is_left_out(self):
        run = self.figures("gallery:helmholtz:cells=12,kh=3")
        self.assertEqual([step["strategy"] for step in run["attempts"]], ["direct"])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Indefinite")
