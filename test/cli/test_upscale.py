"""Checks amge upscale against SciPy.

Usage: test_upscale.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import meshio
import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.linalg import spsolve
from test_files import DATA, ProgramTest, laplacian


class Upscale(ProgramTest):
    def figures(self, *arguments, **how):
        self.amge("upscale", *arguments, "--errors", "--json", "run.json", **how)
        return json.loads((self.folder / "run.json").read_text())

    def test_solutions_and_errors_are_those_of_the_exported_model(self):
        matrix = laplacian(40).astype(float)
        mass = scipy.sparse.diags(np.linspace(1, 2, 1600))
        loads = np.c_[np.ones(1600), np.linspace(-1, 1, 1600)]
        scipy.io.mmwrite(self.folder / "a.mtx", matrix)
        scipy.io.mmwrite(self.folder / "m.mtx", mass)
        np.save(self.folder / "b.npy", loads)
        files = ["--rhs", "b.npy", "--mass", "m.mtx", "--export", "out/m", "--solution", "u.npy"]
        for ranks, level, method in ((1, 1, []), (3, 2, ["--method", "window"])):
            run = self.figures("a.mtx", *files, "--level", level, *method, ranks=ranks)
            coarse, p, rhs = (scipy.io.mmread(self.folder / f"out/m/{name}.mtx")
                              for name in ("matrix", "interpolation", "rhs"))
            self.assertEqual(p.shape, (1600, run["coarse_unknowns"]))
            self.assertLess(abs(p.T @ matrix @ p - coarse).max(), 1e-10)
            np.testing.assert_allclose(rhs, p.T @ loads, atol=1e-10)
            solution = np.load(self.folder / "u.npy")
            np.testing.assert_allclose(solution, p @ spsolve(coarse.tocsc(), rhs), atol=1e-5)
            exact = spsolve(matrix.tocsc(), loads)
            for u, error, found in zip(exact.T, (exact - solution).T, run["errors"], strict=True):
                for key, weights in (("l2", mass), ("energy", matrix)):
                    norm, size = (np.sqrt(v @ weights @ v) for v in (error, u))
                    self.assertAlmostEqual(found[key] / norm, 1, places=4)
                    self.assertAlmostEqual(found["relative_" + key], norm / size, places=4)

    def test_a_mesh_brings_its_mass_matrix(self):
        model = [DATA / "square1.msh", "--physics", "diffusion", "--fix", "left:u=0"]
        self.amge("solve", *model, "--solution", "fine.npy")
        method = ["--method", "energy-min", "--set", "energy: basis=moments"]
        run = self.figures(*model, *method, "--solution", "u.vtu", ranks=2)
        mesh = meshio.read(self.folder / "u.vtu")
        error = mesh.point_data["solution"].ravel() - np.load(self.folder / "fine.npy")
        square = 0
        for cell in (cell for block in mesh.cells for cell in block.data):
            x, y = mesh.points[cell, :2].T
            area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
            square += area * np.mean(((error[cell] + np.roll(error[cell], 1)) / 2) ** 2)
        self.assertTrue(run["mass_matrix"])
        self.assertAlmostEqual(run["errors"][0]["l2"] / np.sqrt(square), 1, places=1)

    def test_prescribed_values_get_a_warning(self):
        model = [DATA / "square1.msh", "--physics", "diffusion", "--fix", "left:u=100"]
        self.assertIn("supports", self.figures(*model, ranks=2)["warnings"][-1])

    def test_bad_usage_and_failure_have_their_status(self):
        scipy.io.mmwrite(self.folder / "matrix.mtx", laplacian(40))
        scipy.io.mmwrite(self.folder / "negative.mtx", -laplacian(40))
        for arguments, cause in ((["--export", "."], "would replace"),
                                 (["--mass", "negative.mtx", "--errors"], "no norm"),
                                 (["--mass", DATA / "chain.mtx"], "1600 unknowns"),
                                 (["--level", "30"], "no level 30")):
            self.assertIn(cause, self.amge("upscale", "matrix.mtx", *arguments, status=2))
        self.assertIn("real", self.amge("upscale", "gallery:helmholtz:cells=3", status=2))
        self.amge("upscale", "matrix.mtx", "--errors", "--max-iterations", "2", status=1)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
