"""Checks the method indefinite on Stokes flow and mixed elasticity.

Usage: test_saddles.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import models
import numpy as np
import saddles
from test_files import ProgramTest

SADDLE = ("--set", "system: equations=saddle", "--set", "coarse: max size=100")


class Saddles(ProgramTest):
    def run_on(self, model, *flags, ranks=1):
        model.write(self.folder / "a.npz")
        self.amge("solve", "a.npz", "--method", "indefinite", "--solution", "x.npy",
                  "--json", "run.json", *flags, ranks=ranks)
        left = model.matrix @ np.load(self.folder / "x.npy").ravel() - model.rhs
        self.assertLess(np.linalg.norm(left), 1.01e-8 * np.linalg.norm(model.rhs))
        run = json.loads((self.folder / "run.json").read_text())
        self.assertEqual((run["strategy"], run["krylov"]), ("saddle", "minres"))
        return run["iterations"]

    def test_iterations_stay_flat_with_the_size_and_the_ranks(self):
        small = self.run_on(saddles.stokes(16, 2), *SADDLE)
        self.assertLessEqual(small, 98)
        self.assertLessEqual(self.run_on(saddles.stokes(48, 2), *SADDLE, ranks=2), 1.3 * small)

    def test_each_kind_meets_its_bound(self):
        kinds = {"enclosed": (saddles.stokes(16, 2, enclosed=True), 100),
                 "constant pressures": (saddles.stokes(16, 2, pressure_order=0), 84),
                 "two fluids": (saddles.stokes(16, 2, contrast=1e4), 140),
                 "by parts": (saddles.stokes(16, 2, enclosed=True, by_parts=True), 230),
                 "rubber": (saddles.mixed_elasticity(5, 3, 0.4999, shear=1e6), 140)}
        for name, (model, iterations) in kinds.items():
            with self.subTest(name):
                self.assertLessEqual(self.run_on(model, *SADDLE), iterations)

    def test_it_is_recognized_and_needs_no_elements(self):
        model = saddles.stokes(16, 2)
        self.run_on(model, "--set", "coarse: automatic=false")
        self.assertLessEqual(self.run_on(model, *SADDLE, "--no-elements", ranks=2), 130)

    def test_another_system_is_refused(self):
        models.convection(0).write(self.folder / "a.npz")
        errors = self.amge("solve", "a.npz", "--method", "indefinite", *SADDLE, status=2)
        self.assertIn("no saddle point", errors)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Saddles")
