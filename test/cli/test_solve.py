"""Checks what amge solve promises: its exit status, its figures and its messages.

Usage: test_solve.py AMGE MPIEXEC
"""

import json
import sys
import unittest
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import numpy as np
import scipy.io
import scipy.sparse
from test_files import ProgramTest, laplacian

MULTIGRID = ["--set", "coarse: automatic=false"]
SMALL = ["gallery:elasticity3d", "--scale", "0.03", *MULTIGRID]


def springs(side):
    """The elements of a free square grid of springs, and their sum."""
    ids = np.arange(side * side).reshape(side, side)
    dofs = np.vstack([np.c_[a[:-1].ravel(), a[1:].ravel()] for a in (ids, ids.T)])
    matrices = np.tile([[1.0, -1.0], [-1.0, 1.0]], (len(dofs), 1, 1))
    places = (np.repeat(dofs, 2, axis=1).ravel(), np.tile(dofs, 2).ravel())
    return ({"element_dofs": dofs, "element_matrices": matrices},
            scipy.sparse.csr_matrix((matrices.ravel(), places)))


class Solve(ProgramTest):
    def figures(self, *arguments, **how):
        self.amge("solve", *arguments, "--json", "run.json", **how)
        return json.loads((self.folder / "run.json").read_text())

    def test_the_printed_list_runs_as_the_run_that_printed_it(self):
        for arguments in (SMALL, ["gallery:rotated2d", "--scale", "0.02"],
                          ["gallery:rotated2d", "--scale", "0.02", "--method",
                           "aligned-aggregation"]):
            printed = self.amge("solve", *arguments, "--print-xml", "--json", "first.json", ranks=2)
            (self.folder / "list.xml").write_text(printed)
            first = json.loads((self.folder / "first.json").read_text())
            again = self.figures(*arguments[:3], "--xml", "list.xml", ranks=2)
            self.assertEqual(again["iterations"], first["iterations"])
            self.assertEqual([level["rows"] for level in again["levels"]],
                             [level["rows"] for level in first["levels"]])

    def test_the_quality_goes_into_the_figures(self):
        self.assertGreater(self.figures(*SMALL, "--quality")["quality"]["aggregates"], 0)

    def test_the_printed_list_keeps_a_users_text(self):
        name = 'a <b> & "c"'
        (self.folder / "list.xml").write_text(
            self.amge("solve", *SMALL, "--print-xml").replace('"bases"', quoteattr(name)))
        printed = self.amge("solve", *SMALL, "--xml", "list.xml", "--print-xml",
                            "--set", "verbosity=high")
        self.assertIn(name, [node.get("name") for node in ElementTree.fromstring(printed).iter()])

    def test_figures_agree_with_the_solution_on_one_and_two_ranks(self):
        arrays, matrix = springs(60)
        loads = np.random.default_rng(0).standard_normal((3600, 3)) * [1, 0, 1e-9]
        loads[:60] = 0
        np.savez(self.folder / "a.npz", **arrays, rhs=loads, dirichlet_dofs=np.arange(60))
        for ranks in (1, 2):
            run = self.figures("a.npz", *MULTIGRID, "--solution", "x.npy", ranks=ranks)
            x = np.load(self.folder / "x.npy")
            residuals = np.linalg.norm((loads - matrix @ x)[60:], axis=0)[::2]
            worst = max(residuals / np.linalg.norm(loads, axis=0)[::2])
            self.assertTrue(run["converged"] and worst <= 1e-8)
            self.assertAlmostEqual(run["relative_residual"] / worst, 1, places=2)
            self.assertFalse(x[:, 1].any())
            self.assertEqual(run["right_hand_sides"][1]["iterations"], 0)
            self.assertEqual((run["unknowns"], run["levels"][0]["nonzeros"]), (3600, matrix.nnz))
            for key, size in (("operator_complexity", "nonzeros"), ("grid_complexity", "rows")):
                sizes = [level[size] for level in run["levels"]]
                self.assertAlmostEqual(run[key], sum(sizes) / sizes[0])
            self.assertGreater(min(run["setup_seconds"], run["solve_seconds"]), 0)
            self.assertGreater(run["peak_memory_bytes"], run["matrix_bytes"])

    def test_a_whole_deck_gives_its_multigrid_list(self):
        text = '<Parameter name="max levels" type="int" value="2"/>' \
            '<Parameter name="coarse: max size" type="int" value="1"/>'
        for name in ("MueLu", "Preconditioner Types", "Stratimikos", "Application"):
            text = f'<ParameterList name="{name}">{text}</ParameterList>'
        (self.folder / "deck.xml").write_text(text)
        self.assertEqual(len(self.figures(*SMALL, "--xml", "deck.xml")["levels"]), 2)

    def test_no_elements_leaves_the_method_the_matrix(self):
        modes = [*SMALL, "--set", "agglomeration: try plain=false"]
        given, recovered = self.figures(*modes), self.figures(*modes, "--no-elements")
        self.assertGreater(recovered["levels"][1]["rows"], given["levels"][1]["rows"])

    def test_every_iteration_converges_quickly(self):
        for krylov in ("gmres", "minres", "tfqmr"):
            self.assertLess(self.figures(*SMALL, "--krylov", krylov)["iterations"], 25, krylov)

    def test_the_cycle_alone_converges_as_its_factor_says(self):
        run = self.figures(*SMALL, "--krylov", "none")
        mean = run["relative_residual"] ** (1 / run["iterations"])
        self.assertAlmostEqual(run["convergence_factor"], mean, delta=0.15)

    def test_stock_aggregation_gets_rigid_body_modes_on_two_ranks(self):
        run = self.figures(*SMALL, "--method", "muelu-sa", ranks=2)
        self.assertLess(run["iterations"], 20)
        self.assertEqual(run["levels"][1]["rows"] % 6, 0)

    def test_running_out_of_iterations_exits_with_one(self):
        run = self.figures(*SMALL, "--max-iterations", 2, status=1)
        self.assertEqual((run["converged"], run["iterations"]), (False, 2))
        self.assertIn("--max-iterations", run["failure"])

    def test_a_free_body_takes_a_balanced_load_and_no_other(self):
        load = np.random.default_rng(0).standard_normal(3600)
        np.savez(self.folder / "balanced.npz", **springs(60)[0], rhs=load - load.mean())
        np.savez(self.folder / "pushed.npz", **springs(60)[0], rhs=load + 1)
        self.assertLess(self.figures("balanced.npz")["iterations"], 30)
        self.assertIn("inconsistent", self.figures("pushed.npz", ranks=2, status=1)["failure"])

    def test_cg_refuses_an_indefinite_matrix(self):
        scipy.io.mmwrite(self.folder / "waves.mtx", laplacian(50) - 0.05 * scipy.sparse.eye(2500))
        errors = self.amge("solve", "waves.mtx", "--method", "muelu-sa", status=2)
        self.assertRegex(errors, "not positive definite.*--krylov gmres")

    def test_a_nonsymmetric_matrix_gets_gmres_unless_cg_is_asked_for(self):
        matrix = laplacian(50) + 0.1 * scipy.sparse.eye(2500, k=1)
        scipy.io.mmwrite(self.folder / "flow.mtx", matrix)
        flow = ["flow.mtx", "--method", "muelu-sa"]
        for ranks in (1, 2):
            run = self.figures(*flow, "--solution", "x.npy", ranks=ranks)
            self.assertEqual((run["krylov"], run["symmetric"]), ("gmres", False))
            np.testing.assert_allclose(matrix @ np.load(self.folder / "x.npy"), 1, atol=1e-6)
        errors = self.amge("solve", *flow, "--krylov", "cg", status=2)
        self.assertRegex(errors, "not symmetric.*--krylov gmres")

    def test_one_level_is_called_a_direct_solve(self):
        scipy.io.mmwrite(self.folder / "a.mtx", laplacian(5))
        self.assertIn("direct solve", self.amge("solve", "a.mtx"))
        self.assertTrue(self.figures("a.mtx")["direct"])
        self.assertFalse(self.figures(*SMALL, "--method", "muelu-sa")["direct"])

    def test_an_error_is_told_once_on_two_ranks(self):
        arrays = springs(4)[0]
        arrays["element_matrices"][7, 0, 0] = np.nan
        np.savez(self.folder / "nan.npz", **arrays)
        for arguments, cause in ((["nan.npz"], "element 7 has NaN"), (["--frob"], "--help")):
            self.assertEqual(self.amge("solve", *arguments, ranks=2, status=2).count(cause), 1)

    def test_bad_usage_names_the_remedy(self):
        for arguments, remedy in (
            (["gallery:shell"], "shell3d"),
            ([*SMALL, "--method", "spectrl"], "spectral"),
            ([*SMALL, "--set", "max levels"], "option=value"),
            ([*SMALL, "--set", "max level=2"], "max levels"),
            ([*SMALL, "--tol", "nan"], "between 0 and 1"),
        ):
            self.assertIn(remedy, self.amge("solve", *arguments, status=2))

    def test_a_setting_reaches_the_method(self):
        run = self.figures("gallery:rotated2d", "--scale", 0.1, "--set", "max levels=2",
                           "--method", "muelu-sa", "--tol", 0.1)
        self.assertEqual(len(run["levels"]), 2)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Solve")
