"""Checks that no matrix is sent from method to method, and that the method direct takes any.

Usage: test_direct.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.linalg import spsolve
from test_files import ProgramTest, laplacian
from test_solve import MULTIGRID, springs


class Direct(ProgramTest):
    def assert_solves(self, matrix, *flags, ranks=1):
        scipy.io.mmwrite(self.folder / "a.mtx", matrix, precision=17)
        self.amge("solve", "a.mtx", "--solution", "x.npy", "--json", "run.json", *flags,
                  ranks=ranks)
        load = np.load(self.folder / "b.npy") if "--rhs" in flags else np.ones(matrix.shape[0])
        exact = spsolve(matrix.tocsc(), load)
        error = np.load(self.folder / "x.npy").ravel() - exact
        self.assertLess(abs(error).max(), 1e-6 * abs(exact).max())
        return json.loads((self.folder / "run.json").read_text())

    def test_a_matrix_that_is_neither_symmetric_nor_definite_is_factored(self):
        for side in (5, 40):
            signs = scipy.sparse.diags(np.where(np.arange(side * side) % 7, 1.0, -1.0))
            for flags in ((), ("--method", "indefinite"), ("--method", "direct")):
                with self.subTest(side=side, flags=flags):
                    run = self.assert_solves(signs @ laplacian(side), *flags, ranks=2)
                    self.assertTrue(run["direct"] and not run["symmetric"])
        for flags in (MULTIGRID, ("--method", "indefinite", "--set", "system: equations=source")):
            self.assertRegex(self.amge("solve", "a.mtx", *flags, status=2),
                             "not symmetric.*try the method direct")

    def test_the_method_direct_needs_no_diagonal(self):
        shuffled = laplacian(30)[np.random.default_rng(0).permutation(900)]
        swapped = scipy.sparse.kron([[0, 1], [1, 0]], laplacian(20))
        for matrix in (shuffled, swapped, -laplacian(30)):
            self.assertEqual(self.assert_solves(matrix, "--method", "direct")["iterations"], 1)

    def test_constraint_rows_may_have_another_scale_than_their_columns(self):
        ties = scipy.sparse.eye(20, 400)
        for scale in (1e-9, 1e3, 1e12):
            matrix = scipy.sparse.bmat([[springs(20)[1], ties.T], [scale * ties, None]])
            np.save(self.folder / "b.npy", np.r_[np.ones(400), np.zeros(20)])
            for flags in ((), ("--method", "direct")):
                self.assert_solves(matrix, "--rhs", "b.npy", *flags)

    def test_a_dense_row_leaves_the_solution_right(self):
        mean = scipy.sparse.csr_matrix(np.ones((1, 120 * 120)))
        matrix = scipy.sparse.bmat([[springs(120)[1], mean.T], [mean, None]])
        self.assert_solves(matrix, "--method", "direct")

    def test_the_times_add_up_when_a_step_is_left_out(self):
        # The last unknown hangs on multipliers alone, so the step saddle refuses the system.
        ties = scipy.sparse.eye(40, 1600)
        master = -scipy.sparse.csr_matrix(np.ones((40, 1)))
        matrix = scipy.sparse.bmat([[laplacian(40), ties.T, None], [ties, None, master],
                                    [None, master.T, None]])
        run = self.assert_solves(matrix, "--method", "indefinite", *MULTIGRID)
        self.assertIn("refusal", run["attempts"][0])
        steps = sum(attempt.get("solve_seconds", 0) for attempt in run["attempts"])
        self.assertGreaterEqual(run["solve_seconds"], steps)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Direct")
