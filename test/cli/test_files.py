"""Runs amge on every kind of file, and reads its output with NumPy, SciPy and meshio.

Usage: test_files.py AMGE MPIEXEC
"""

import gzip
import importlib.util
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import scipy.io
import scipy.sparse

AMGE, MPIEXEC = sys.argv[1:3]
ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "test/data"
BRACKET = ROOT / "examples/bracket/bracket.msh"
SVG = "{http://www.w3.org/2000/svg}"


def laplacian(n):
    line = scipy.sparse.diags([-1, 2, -1], [-1, 0, 1], (n, n))
    return scipy.sparse.kronsum(line, line).tocsr()


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="amge é <&> ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def amge(self, *arguments, ranks=1, status=0):
        command = [MPIEXEC, "-n", str(ranks), AMGE, *map(str, arguments)]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stderr if status == 2 else run.stdout

    def curves(self, name):
        lines = ElementTree.parse(self.folder / name).iter(SVG + "polyline")
        numbers = (line.get("points").replace(",", " ").split() for line in lines)
        return [np.array(curve, float).reshape(-1, 2) for curve in numbers]


class Meshes(ProgramTest):
    def test_info_lists_sizes_and_groups(self):
        text = self.amge("info", DATA / "square2-v2-binary.msh")
        self.assertRegex(text, r"Nodes: +45\n(.|\n)*8 triangle6\n(.|\n)*2/2 +4  côté droit\n")

    def test_vtu_holds_the_exact_solution_on_two_ranks(self):
        model = ["--physics", "elasticity", "--material", "E=2,nu=0", "--load", "right:x=3"]
        model += ["--fix", "left:x=0.25", "--fix", "bottom:y"]
        self.amge("solve", DATA / "square2.msh", *model, "--solution", "u.vtu", ranks=2)
        result = meshio.read(self.folder / "u.vtu")
        exact = (0.25 + 1.5 * result.points) * [1, 0, 0]
        np.testing.assert_allclose(result.point_data["solution"], exact, atol=1e-6)

    def test_vtu_orders_nodes_as_meshio_does(self):
        self.amge("solve", DATA / "solid2.msh", "--physics", "diffusion", "--solution", "u.vtu")
        ours, theirs = meshio.read(self.folder / "u.vtu"), meshio.read(DATA / "solid2.msh")
        for kind in ("tetra10", "hexahedron27"):
            np.testing.assert_allclose(
                ours.points[ours.cells_dict[kind]], theirs.points[theirs.cells_dict[kind]]
            )
        prisms = ours.points[ours.cells_dict["wedge18"]]
        ends = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]]
        ends += [[6, 9], [7, 10], [8, 11]]
        np.testing.assert_allclose(prisms[:, ends].mean(axis=2), prisms[:, 6:], atol=1e-9)

    def test_hierarchy_shows_agglomerates_modes_and_a_local_basis_function(self):
        model = ["--physics", "elasticity", "--fix", "bolts", "--json", "run.json"]
        self.amge("solve", BRACKET, *model, "--hierarchy", "h.vtu", "--basis", "1:3", ranks=2)
        fields = meshio.read(self.folder / "h.vtu").point_data
        labels, first = np.unique(fields["agglomerate 0"], return_index=True)
        levels = json.loads((self.folder / "run.json").read_text())["levels"]
        self.assertEqual(fields["modes 0"][first[labels >= 0]].sum(), levels[1]["rows"])
        support = np.linalg.norm(fields["basis 1:3"], axis=1) > 0
        self.assertTrue(0 < support.mean() < 0.5)

    def test_mistakes_are_named_and_leave_old_results_alone(self):
        (self.folder / "u.vtu").write_text("old")
        square = [DATA / "square1.msh", "--physics", "diffusion"]
        for arguments, cause in [
            (square[:1], "add --physics"),
            ([*square, "--material", "k=1,5"], "decimal point"),
            ([*square, "--fix", "nowhere"], '"côté droit"'),
            ([DATA / "bricks.inp", "--physics", "elasticity"], "own model is not read"),
            ([DATA / "chain.mtx"], "is no mesh"),
        ]:
            message = self.amge("solve", *arguments, "--solution", "u.vtu", status=2)
            self.assertIn(cause, message)
        self.assertEqual([file.read_text() for file in self.folder.iterdir()], ["old"])


class Matrices(ProgramTest):
    def setUp(self):
        super().setUp()
        scipy.io.mmwrite(self.folder / "a.mtx", laplacian(60))

    def test_tables_come_from_mtx_and_npy(self):
        loads = np.random.default_rng(0).normal(size=(3600, 2))
        scipy.io.mmwrite(self.folder / "b.mtx", loads)
        np.save(self.folder / "z.npy", np.ones(3600))
        np.save(self.folder / "x.npy", np.indices((60, 60)).reshape(2, -1).T)
        tables = ["--rhs", "b.mtx", "--nullspace", "z.npy", "--coordinates", "x.npy"]
        self.amge("solve", "a.mtx", *tables, "--method", "muelu-sa", "--solution", "u.mtx", ranks=2)
        solution = scipy.io.mmread(self.folder / "u.mtx")
        np.testing.assert_allclose(laplacian(60) @ solution, loads, atol=1e-6)

    def test_assembled_and_elemental_files_give_the_same_solution(self):
        np.save(self.folder / "b.npy", [1, 0, -2.5])
        self.amge("solve", DATA / "chain.rsa", "--solution", "u.npy")
        self.amge("solve", DATA / "chain.rse", "--rhs", "b.npy", "--solution", "v.npy", ranks=2)
        for name in ("u.npy", "v.npy"):
            np.testing.assert_allclose(np.load(self.folder / name), [-1.2, -3.2, -4.45])

    def test_plot_has_a_point_per_iteration_and_falls(self):
        for krylov in ("cg", "gmres", "minres", "none"):
            outputs = ["--method", "muelu-sa", "--plot", "r.svg", "--json", "run.json"]
            self.amge("solve", self.folder / "a.mtx", "--krylov", krylov, *outputs)
            iterations = json.loads((self.folder / "run.json").read_text())["iterations"]
            (curve,) = self.curves("r.svg")
            self.assertEqual(len(curve), iterations + 1, krylov)
            self.assertGreater(curve[-1, 1], curve[0, 1] + 200, krylov)

    def test_xml_is_decoded_and_mistakes_get_their_line(self):
        text = (DATA / "sa.xml").read_text(encoding="utf-8")
        (self.folder / "wide.xml").write_text(text, encoding="utf-16", newline="\r\n")
        (self.folder / "comma.xml").write_text(text.replace("0.5", "0,5"), encoding="utf-8")
        self.amge("solve", "a.mtx", "--xml", DATA / "sa.xml", "--solution", "u.npy")
        self.amge("solve", "a.mtx", "--xml", "wide.xml", "--solution", "v.npy")
        np.testing.assert_allclose(*(np.load(self.folder / name) for name in ("u.npy", "v.npy")))
        message = self.amge("solve", "a.mtx", "--xml", "comma.xml", status=2)
        self.assertIn('comma.xml:6: "0,5" has a comma', message)
        (self.folder / "case.xml").write_text(text.replace('"int"', '"Int"'), encoding="utf-8")
        message = self.amge("solve", "a.mtx", "--xml", "case.xml", status=2)
        self.assertIn("case.xml:5: XML is case-sensitive", message)

    def test_xml_may_be_latin_1_and_packed_but_not_beyond_its_limits(self):
        text = (DATA / "sa.xml").read_text(encoding="utf-8").replace("UTF-8", "ISO-8859-1")
        (self.folder / "list.xml.gz").write_bytes(gzip.compress(text.encode("latin-1")))
        self.amge("solve", "a.mtx", "--xml", "list.xml.gz")
        for text, cause in [("<ParameterList>" * 10000 + "</ParameterList>" * 10000, "100 deep"),
                            ("<ParameterList>" * 20000, "no parameter list"),
                            ("<ParameterList>" * 20001, "20,000 tags"),
                            (" " * 2**24 + text, "16 MB")]:
            (self.folder / "large.xml").write_text(text, encoding="utf-8")
            self.assertIn(cause, self.amge("solve", "a.mtx", "--xml", "large.xml", status=2))


class Tools(ProgramTest):
    def test_compare_ranks_by_total_time(self):
        arguments = ["--physics", "diffusion", "--fix", "bolts", "--json", "all.json"]
        arguments += ["--method", "spectral", "--method", "muelu-sa", "--plot", "all.svg"]
        table = self.amge("compare", BRACKET, *arguments)
        best, second = json.loads((self.folder / "all.json").read_text())
        times = [run["setup_seconds"] + run["solve_seconds"] for run in (best, second)]
        self.assertLessEqual(*times)
        self.assertRegex(table, rf" 1  {best['method']} .*\n +2  {second['method']} ")
        self.assertEqual(len(self.curves("all.svg")), 2)

    def test_tutorial_commands_run_and_the_pin_sinks(self):
        text = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
        script = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
        (self.folder / "build/bin").mkdir(parents=True)
        (self.folder / "build/bin/amge").symlink_to(Path(AMGE).resolve())
        (self.folder / "examples").symlink_to(ROOT / "examples")
        output = subprocess.check_output(["sh", "-ec", script], cwd=self.folder, text=True)
        self.assertIn(re.search(r"```\n(Format.*?)```", text, re.DOTALL)[1], output)
        result = meshio.read(self.folder / "build/bracket.vtu")
        lowest = result.point_data["solution"][:, 2].argmin()
        self.assertLess(np.hypot(*(result.points[lowest, :2] - [80, 0])), 7.01)

    @unittest.skipUnless(importlib.util.find_spec("getfem"), "needs python3-getfem")
    def test_getfem_export_solves_getfems_own_system(self):
        sys.path.append(str(ROOT / "examples/python"))
        beam = importlib.import_module("export_getfem")
        beam.export(self.folder / "beam.npz")
        self.amge("solve", "beam.npz", "--solution", "u.npy")
        solution = np.load(self.folder / "u.npy")
        load = beam.assemble(1, beam.WEIGHT, beam.space)
        residual = beam.assemble(2, beam.STIFFNESS, beam.space).mult(solution) - load
        free = np.delete(residual, beam.clamped)
        self.assertLess(np.linalg.norm(free), 2e-8 * np.linalg.norm(load))
        self.assertFalse(solution[beam.clamped].any())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
