"""Checks the default method on the kinds of element that other codes bring.

Usage: test_solver.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import models
import numpy as np
from model import Model
from scipy.sparse.linalg import spsolve
from test_files import ProgramTest

MULTIGRID = "coarse: max size=100"
# The most iterations and the largest operator complexity, on one rank or two.
BOUNDS = {"shell": (31, 2.8), "prestressed": (35, 1.6), "frame": (28, 2.1),
          "incompressible": (44, 1.5), "boundary_layer": (18, 1.5), "discontinuous": (25, 1.4),
          "nitsche": (21, 1.4), "tied": (28, 2.9)}


class Solver(ProgramTest):
    def run_on(self, model, *settings, ranks=1, flags=()):
        model.write(self.folder / "a.npz")
        options = [*flags, *(word for setting in settings for word in ("--set", setting))]
        self.text = self.amge("solve", "a.npz", "--solution", "x.npy", "--json", "run.json",
                              *options, ranks=ranks)
        exact = spsolve(model.matrix.tocsc(), model.rhs)
        error = np.load(self.folder / "x.npy").ravel() - exact
        self.assertLess(abs(error).max(), 1e-5 * abs(exact).max())
        return json.loads((self.folder / "run.json").read_text())

    def test_multigrid_meets_its_bounds_on_each_kind(self):
        for name, (iterations, complexity) in BOUNDS.items():
            for ranks in (1, 2):
                with self.subTest(name, ranks=ranks):
                    run = self.run_on(models.MODELS[name](), MULTIGRID, ranks=ranks)
                    self.assertGreater(len(run["levels"]), 1)
                    self.assertLessEqual(run["iterations"], iterations)
                    self.assertLessEqual(run["operator_complexity"], complexity)

    def test_a_limit_that_cuts_needed_modes_holds_and_gives_a_warning(self):
        run = self.run_on(models.edges2d(24), MULTIGRID, "smoother: method=gauss-seidel",
                          "agglomeration: join threshold=1",
                          "spectral: max complexity=1.5", "spectral: complexity limit=2")
        self.assertLessEqual(run["operator_complexity"], 2)
        self.assertRegex(" ".join(run["warnings"]), "nearly null, as in edge.*direct")

    def test_thin_shells_and_stiff_ties_take_few_more_iterations(self):
        for make, mild, extreme in ((lambda t: models.shell(thickness=t), 2e-3, 1e-4),
                                    (lambda k: models.tied(stiffness=k), 1e2, 1e8),
                                    (lambda a: models.boundary_layer(aspect=a), 1e2, 1e8)):
            expected = self.run_on(make(mild), MULTIGRID)["iterations"]
            for ranks, cycle in ((1, "V"), (3, "V"), (1, "W")):
                with self.subTest(extreme, ranks=ranks, cycle=cycle):
                    run = self.run_on(make(extreme), MULTIGRID, f"cycle type={cycle}", ranks=ranks)
                    self.assertLessEqual(run["iterations"], 1.5 * expected + 5)
                    self.assertEqual((run["krylov"], run.get("rescue")), ("cg", None))

    def test_ties_and_contact_are_recovered_from_the_matrix(self):
        for name, directions in (("ties", np.eye(3)), ("contact", np.outer(*[[0.6, 0, 0.8]] * 2))):
            model = models.tied(directions=directions)
            np.save(self.folder / "points.npy", model.points)
            for ranks in (1, 2):
                with self.subTest(name, ranks=ranks):
                    expected = self.run_on(model, MULTIGRID, ranks=ranks)["iterations"]
                    run = self.run_on(model, MULTIGRID, ranks=ranks,
                                      flags=("--no-elements", "--coordinates", "points.npy"))
                    self.assertLessEqual(run["iterations"], 1.5 * expected + 5)

    def test_scalar_ties_are_recovered_too(self):
        model = models.tied()
        model = Model([(dofs[:, ::3] // 3, blocks[:, ::3, ::3]) for dofs, blocks in model.groups],
                      np.arange(model.rhs.size // 3 + 1) == model.rhs.size // 3)  # index -1
        expected = self.run_on(model, MULTIGRID)["iterations"]
        run = self.run_on(model, MULTIGRID, flags=("--no-elements",))
        self.assertLessEqual(run["iterations"], 1.5 * expected + 5)

    def test_a_rescue_is_reported(self):
        run = self.run_on(models.shell(), MULTIGRID, "spectral: max modes=1",
                          flags=("--max-iterations", 200))
        self.assertEqual(run["rescue"], "direct")
        self.assertIn("out of reach", self.text)

    def test_a_cheap_factorization_is_taken_and_called_a_direct_solve(self):
        for make, ranks in ((models.shell, 1), (models.edges2d, 1), (models.edges, 2)):
            with self.subTest(make.__name__):
                run = self.run_on(make(), ranks=ranks)
                self.assertTrue(run["direct"])
                self.assertLessEqual(run["iterations"], 2)
                self.assertIn("predicted to be cheaper", run["coarsest"])
                self.assertIn("direct solve", self.text)

    def test_the_user_can_forbid_it_or_limit_its_memory(self):
        self.assertFalse(self.run_on(models.shell(), "coarse: automatic=false")["direct"])
        self.assertFalse(self.run_on(models.shell(), "coarse: max megabytes=1")["direct"])

    def test_joining_nodes_pays_in_a_boundary_layer(self):
        modes = [MULTIGRID, "agglomeration: try plain=false"]
        joined = self.run_on(models.boundary_layer(), *modes)
        apart = self.run_on(models.boundary_layer(), *modes, "agglomeration: join threshold=1")
        self.assertGreater(apart["operator_complexity"], 1.5 * joined["operator_complexity"])

    def test_the_sample_of_spectra_chooses_schwarz_only_where_elements_lock(self):
        locking = self.run_on(models.incompressible(), MULTIGRID)
        self.assertIn("Schwarz patches", self.text)
        blind = self.run_on(models.incompressible(), MULTIGRID,
                            "agglomeration: sample spectra=false")
        self.assertLess(locking["operator_complexity"] * locking["iterations"],
                        blind["operator_complexity"] * blind["iterations"])
        self.run_on(models.incompressible(poisson=0.3), MULTIGRID)
        self.assertNotIn("Schwarz patches", self.text)

    def test_a_cell_peclet_number_of_one_at_most_doubles_the_iterations(self):
        for shape, ranks in (((2, False), 1), ((3, False), 2), ((3, True), 1), ((3, True), 2)):
            with self.subTest(shape=shape, ranks=ranks):
                still = self.run_on(models.convection(0, *shape), MULTIGRID, ranks=ranks)
                flowing = self.run_on(models.convection(1, *shape), MULTIGRID, ranks=ranks)
                self.assertEqual((still["symmetric"], flowing["symmetric"]), (True, False))
                self.assertLessEqual(flowing["iterations"], 2 * still["iterations"])

    def test_elements_that_hold_one_triangle_are_refused(self):
        model = models.convection(0)
        model.groups = [(dofs, np.tril(blocks)) for dofs, blocks in model.groups]
        model.write(self.folder / "a.npz")
        self.assertIn("triangle", self.amge("solve", "a.npz", status=2))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
