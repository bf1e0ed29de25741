"""Checks that units change neither the verdict of a solve nor the accuracy of any field.

Usage: test_units.py AMGE MPIEXEC [SEED...]
"""

import json
import sys
import unittest

import fields
import numpy as np
from scipy.sparse.linalg import splu
from test_files import ProgramTest

SEEDS = [int(seed) for seed in sys.argv[3:]] or [0]
MULTIGRID = ("--set", "coarse: max size=100")
INDEFINITE = ("--method", "indefinite")


def reference(model):
    factors = splu(model.matrix.tocsc())
    x = factors.solve(model.rhs)
    return x + factors.solve(model.rhs - model.matrix @ x)


class Units(ProgramTest):
    def check(self, system, *ways):
        """Each field gets a load of its own size, or none, and then a unit of its own."""
        model, field = system
        load, count = model.rhs, field.max() + 1
        for seed, (way, flags), ranks in ((s, w, r) for s in SEEDS for w in enumerate(ways)
                                          for r in (1, 3)):
            random = np.random.default_rng([seed, way, ranks])
            sizes = 10.0 ** -random.integers(0, 12, count) * (random.random(count) < 0.8)
            sizes[random.integers(count)] = 1
            model.rhs = load * sizes[field]
            exact = reference(model)
            powers = random.integers(-15, 16, count)
            with self.subTest(seed=seed, flags=flags, ranks=ranks, sizes=sizes, powers=powers):
                fields.rescaled(model, 10.0 ** powers[field]).write(self.folder / "a.npz")
                self.amge("solve", "a.npz", "--solution", "x.npy", "--json", "run.json", *flags,
                          ranks=ranks)
                error = np.load(self.folder / "x.npy").ravel() * 10.0 ** powers[field] - exact
                for k in range(count):
                    self.assertLessEqual(abs(error[field == k]).max(),
                                         5e-6 * abs(exact[field == k]).max(), f"field {k}")
                run = json.loads((self.folder / "run.json").read_text())
                self.assertLess(run["estimated_error"], 1e-4)
                self.assertEqual(run["free_motions"], 0)

    def test_definite_fields(self):
        for coupling in (1e-9, 1e-3, 0.5):
            self.check(fields.thermoelastic(coupling, coupling), MULTIGRID)

    def test_separate_bodies(self):
        self.check(fields.bodies(), (), MULTIGRID, (*MULTIGRID, "--no-elements"))

    def test_saddle_points(self):
        self.check(fields.stokes(), INDEFINITE, (*INDEFINITE, *MULTIGRID))
        self.check(fields.platen(), ("--method", "direct"), (*INDEFINITE, *MULTIGRID))

    def test_a_large_prescribed_value_does_not_hide_its_small_forces(self):
        model, field = fields.held_by_multipliers()
        model.rhs = np.where(field == 1, 300, 1e-5 * model.rhs)
        exact = reference(model)
        model.write(self.folder / "a.npz")
        self.amge("solve", "a.npz", "--solution", "x.npy", *INDEFINITE, *MULTIGRID)
        error = np.load(self.folder / "x.npy").ravel() - exact
        self.assertLess(abs(error[field == 1]).max(), 1e-6 * abs(exact[field == 1]).max())

    def test_systems_that_are_not_symmetric(self):
        self.check(fields.bodies(speed=3), MULTIGRID)
        self.check(fields.thermoelastic(0.1, 0, speed=3), (), MULTIGRID, ("--method", "direct"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Units")
