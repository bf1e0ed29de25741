"""Checks that penalties and scaled rows cost neither accuracy nor iterations.

Usage: test_scaled_rows.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.linalg import spsolve
from test_files import ProgramTest
from test_solve import springs

SIDE = 40
MATRIX = springs(SIDE)[1]
FREE = np.arange(SIDE * SIDE) >= SIDE
# Prescribed values and loads: both, either, and values that the load dwarfs.
VALUES = np.outer(~FREE * (20 + np.sin(np.arange(SIDE * SIDE))), [1, 1, 0, 1e-6])
LOADS = np.outer(FREE * 0.1, [1, 0, 1, 1])
FIXED = scipy.sparse.diags(1.0 * ~FREE)
BOUNDARY_MASS = FIXED @ scipy.sparse.diags([1, 4, 1], [-1, 0, 1], MATRIX.shape) @ FIXED / 6
ELIMINATED = MATRIX[FREE][:, FREE], (LOADS - MATRIX @ VALUES)[FREE]
EXACT = VALUES.copy()
EXACT[FREE] = spsolve(*ELIMINATED)


def with_penalty(penalty):
    return MATRIX + penalty, LOADS + penalty @ VALUES


class ScaledRows(ProgramTest):
    def run_on(self, system, *arguments, command="solve", **how):
        scipy.io.mmwrite(self.folder / "a.mtx", system[0], precision=17)
        np.save(self.folder / "b.npy", system[1])
        self.amge(command, "a.mtx", "--rhs", "b.npy", "--solution", "x.npy", "--json", "run.json",
                  *arguments, **how)
        return np.load(self.folder / "x.npy"), json.loads((self.folder / "run.json").read_text())

    def assert_close(self, x, exact=EXACT, bound=2e-7):
        self.assertLess(max(abs(x - exact).max(axis=0) / abs(exact).max(axis=0)), bound)

    def test_a_penalty_takes_the_iterations_of_the_eliminated_system(self):
        method = ["--method", "muelu-sa", "--set", "coarse: max size=100"]
        usual = self.run_on(ELIMINATED, *method)[1]["iterations"]
        for penalty, ranks in ((1e8, 1), (1e16, 2), (1e30, 1)):
            system = with_penalty(penalty * FIXED)
            x, run = self.run_on(system, *method, ranks=ranks)
            self.assert_close(x)
            self.assertLessEqual(run["iterations"], usual + 2)
            plain = np.linalg.norm(system[1] - system[0] @ x, axis=0)
            plain /= np.linalg.norm(system[1], axis=0)
            self.assertAlmostEqual(run["relative_residual"] / max(plain), 1, places=2)

    def test_every_iteration_is_accurate_with_a_diagonal_or_a_consistent_penalty(self):
        choices = [["--krylov", name] for name in ("cg", "fcg", "gmres", "minres", "tfqmr", "none")]
        for number, choice in enumerate([*choices, ["--method", "indefinite"]]):
            for kind, penalty in enumerate((FIXED, BOUNDARY_MASS)):
                with self.subTest(choice=choice, kind=kind):
                    ranks = 1 + (number + kind) % 2
                    x = self.run_on(with_penalty(1e30 * penalty), *choice, ranks=ranks)[0]
                    self.assert_close(x, bound=5e-7)

    def test_rows_that_keep_their_columns_may_have_any_scale(self):
        for scale, ranks in ((1e-4, 2), (1e12, 1)):
            matrix = scipy.sparse.diags(1.0 * FREE) @ MATRIX + scale * FIXED
            self.assert_close(self.run_on((matrix, LOADS + scale * VALUES), ranks=ranks)[0])

    def test_a_stiff_body_does_not_hide_a_soft_one(self):
        stiff = np.array([[2, -1], [-1, 2]]) * 1e20
        system = (scipy.sparse.block_diag([ELIMINATED[0], stiff]),
                  np.vstack([ELIMINATED[1], np.full((2, 4), 1e20)]))
        for ranks in (1, 2):
            self.assert_close(self.run_on(system, ranks=ranks)[0][:-2], EXACT[FREE])

    def test_upscaling_measures_its_error_against_the_right_solution(self):
        for penalty, ranks in ((FIXED, 1), (BOUNDARY_MASS, 2)):
            x, run = self.run_on(with_penalty(1e20 * penalty), "--errors", command="upscale",
                                 ranks=ranks)
            found = [error["l2"] for error in run["errors"]]
            np.testing.assert_allclose(found, np.linalg.norm(x - EXACT, axis=0), rtol=1e-3)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="ScaledRows")
