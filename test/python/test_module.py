"""Checks the installed module mueluamge. scripts/test-python builds it and runs this."""

import gc
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

import mueluamge
from mueluamge import Elements, InputError, Preconditioner

ROOT = Path(__file__).resolve().parents[2]
LEVELS = {"coarse: max size": 50}
SIDE = 40
SIZE = SIDE * SIDE
# Bilinear cells with conducting strips. The first line of nodes has negative numbers.
NODES = np.arange(-SIDE, SIZE).reshape(SIDE + 1, SIDE)
DOFS = np.stack([NODES[:-1, :-1], NODES[1:, :-1], NODES[1:, 1:], NODES[:-1, 1:]], -1).reshape(-1, 4)
CELL = np.array([[4, -1, -2, -1], [-1, 4, -1, -2], [-2, -1, 4, -1], [-1, -2, -1, 4]]) / 6
MATRICES = np.where((DOFS[:, 1] // SIDE % 6 == 3) & (DOFS[:, 1] % 10 > 1), 1e4, 1)[:, None, None]
MATRICES = MATRICES * CELL
LOAD = np.random.default_rng(0).standard_normal(SIZE)


def summed(matrices=MATRICES):
    """With repeats that have not been added up."""
    rows, columns = np.repeat(DOFS, 4, axis=1).ravel(), np.tile(DOFS, 4).ravel()
    kept = (rows >= 0) & (columns >= 0)
    return scipy.sparse.coo_matrix((matrices.ravel()[kept], (rows[kept], columns[kept])))


MATRIX = summed().tocsr()


def cycle(matrix=MATRIX, **how):
    return Preconditioner(matrix, Elements(DOFS, MATRICES), **{"options": LEVELS, **how})


def run(*arguments):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True,
                          check=False, timeout=300)


class Module(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", mueluamge.SetupWarning)

    def assert_solves(self, x, matrix=MATRIX, load=LOAD):
        self.assertEqual(x.shape, load.shape)
        self.assertLess(np.linalg.norm(load - matrix @ x), 2e-8 * np.linalg.norm(load))

    def test_it_is_installed_with_its_types(self):
        folder = Path(mueluamge.__file__).parent
        self.assertIn("site-packages", folder.parts)
        self.assertTrue((folder / "py.typed").exists() and (folder / "_core.pyi").exists())

    def test_scipy_and_solve_take_the_same_few_iterations(self):
        m = cycle()
        steps = []
        x, _ = scipy.sparse.linalg.cg(MATRIX, LOAD, rtol=1e-8, M=m, callback=steps.append)
        self.assert_solves(x)
        self.assertLessEqual(len(steps), 15)
        for krylov in ("automatic", "fcg", "gmres"):
            solution = m.solve(LOAD, krylov=krylov)
            self.assertTrue(solution.converged)
            self.assert_solves(solution.x)
            self.assertAlmostEqual(solution.iterations, len(steps), delta=2)
        report = m.report()
        self.assertEqual((report.levels[0].rows, report.levels[0].nonzeros), (SIZE, MATRIX.nnz))
        self.assertAlmostEqual(report.operator_complexity,
                               sum(level.nonzeros for level in report.levels) / MATRIX.nnz)

    def test_columns_complex_vectors_and_the_adjoint(self):
        m = cycle()
        loads = np.c_[LOAD, LOAD[::-1]]
        np.testing.assert_allclose(m @ loads, np.c_[m @ LOAD, m.H @ LOAD[::-1]])
        np.testing.assert_allclose(m @ (loads @ [1, 1j]), (m @ loads) @ [1, 1j])
        self.assert_solves(m.solve(loads).x, load=loads)

    def test_formats_and_layouts_give_one_operator(self):
        wanted = cycle() @ LOAD
        pieces = Elements(DOFS[:7].astype(np.int16), np.asfortranarray(MATRICES[:7]))
        pieces.add(DOFS[7:].ravel(), MATRICES[7:].ravel(), 4 * np.arange(len(DOFS) - 6))
        self.assertEqual(len(pieces), len(DOFS))
        for matrix in (summed(), scipy.sparse.csc_array(MATRIX)):
            np.testing.assert_allclose(Preconditioner(matrix, pieces, options=LEVELS) @ LOAD,
                                       wanted, atol=1e-5 * abs(wanted).max())

    def test_xml_is_read_as_the_program_reads_it(self):
        text = (ROOT / "test/data/sa.xml").read_text(encoding="utf-8")
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "list.xml"
            for encoding in ("utf-8-sig", "utf-16", "latin-1"):
                path.write_text(text, encoding=encoding)
                self.assertGreater(len(Preconditioner(MATRIX, xml=path).report().levels), 2)
            path.write_text(text.replace("0.5", "0,5"), encoding="utf-8")
            with self.assertRaisesRegex(InputError, 'list.xml:6: "0,5" has a comma'):
                Preconditioner(MATRIX, xml=path)

    def test_methods_options_and_user_data_have_their_effect(self):
        self.assertEqual(len(cycle(options={}).report().levels), 1)
        self.assertEqual(len(cycle(options={"coarse: automatic": False, "max levels": 2,
                                            **LEVELS}).report().levels), 2)
        self.assert_solves(cycle(xml=ROOT / "examples/xml/four-factories.xml").solve(LOAD).x)
        self.assertIn("muelu-sa", mueluamge.methods())
        modes = np.c_[np.ones(SIZE), np.arange(SIZE)]
        one, two = (Preconditioner(MATRIX, method="muelu-sa", nullspace=modes[:, :k],
                                   options=LEVELS).report().levels[1].rows for k in (1, 2))
        self.assertEqual(two, 2 * one)

    def test_constraints_match_the_condensed_matrix(self):
        ends, starts = NODES[1:, -1], NODES[1:, 0]
        master = np.arange(SIZE)
        master[ends] = starts
        c = scipy.sparse.csr_matrix((np.ones(SIZE), (np.arange(SIZE), master)), (SIZE, SIZE))
        periodic = c.T @ MATRIX @ c + scipy.sparse.diags(1.0 * np.isin(np.arange(SIZE), ends))
        with self.assertWarnsRegex(mueluamge.SetupWarning, "do not sum"):
            cycle(periodic)
        elements = Elements(DOFS, MATRICES)
        elements.constrain(ends, starts, np.ones(SIDE))
        solution = Preconditioner(periodic, elements, options=LEVELS).solve(LOAD)
        self.assert_solves(solution.x, periodic)
        self.assertLessEqual(solution.iterations, 15)

    def test_update_follows_new_values_and_needs_no_argument_afterwards(self):
        m = cycle(options={**LEVELS, "reuse: type": "bases"})
        matrix = 3 * MATRIX
        m.update(matrix, Elements(DOFS, 3 * MATRICES))
        matrix.data[:] = np.nan
        gc.collect()
        self.assert_solves(m.solve(LOAD).x, 3 * MATRIX)

    def test_an_indefinite_system_solves_by_either_route(self):
        matrices = np.broadcast_to(CELL - 0.01 * np.eye(4), MATRICES.shape)
        matrix = summed(matrices).tocsr()
        m = Preconditioner(matrix, Elements(DOFS, matrices), method="indefinite")
        self.assert_solves(m.solve(LOAD).x, matrix)
        self.assert_solves(scipy.sparse.linalg.gmres(matrix, LOAD, rtol=1e-8, M=m)[0], matrix)

    def test_a_floating_body_gets_one_solution_with_a_warning(self):
        free = Elements(DOFS + SIDE, MATRICES)
        rows, columns = np.repeat(DOFS, 4, axis=1).ravel() + SIDE, np.tile(DOFS, 4).ravel() + SIDE
        matrix = scipy.sparse.csr_matrix((MATRICES.ravel(), (rows, columns)))
        exact = np.sin(np.arange(SIZE + SIDE))
        with self.assertWarnsRegex(mueluamge.SolveWarning, "1 motion is free"):
            solution = Preconditioner(matrix, free, options=LEVELS).solve(matrix @ exact)
        np.testing.assert_allclose(solution.x, exact - exact.mean(), atol=1e-4)
        self.assertEqual(solution.free_motions, 1)
        self.assertLess(solution.estimated_error, 1e-5)

    def test_a_slow_solve_is_a_result_and_no_exception(self):
        solution = cycle().solve(LOAD, max_iterations=2)
        self.assertFalse(solution.converged)
        self.assertIn("2 iterations", solution.failure)
        self.assertAlmostEqual(solution.relative_residual,
                               np.linalg.norm(LOAD - MATRIX @ solution.x) / np.linalg.norm(LOAD))

    def test_bad_input_raises_input_error(self):
        broken = MATRIX.copy()
        broken.indices[5] = SIZE
        cyclic = Elements(DOFS, MATRICES)
        cyclic.constrain([1, 2], [2, 1], [1, 1])
        m = cycle()
        cases = {"sparse matrix": lambda: cycle(np.eye(3)),
                 "square": lambda: cycle(MATRIX[1:]),
                 "a real one": lambda: cycle(1j * MATRIX),
                 "malformed": lambda: cycle(broken),
                 "indefinite": lambda: cycle(-MATRIX),
                 "zero row": lambda: Preconditioner(scipy.sparse.csr_matrix((3, 3))),
                 "no row of the matrix": lambda: cycle(MATRIX[:900, :900]),
                 "coarse: max size": lambda: cycle(options={"coarse: max sise": 5}),
                 "spectral": lambda: cycle(method="spectrl"),
                 "no file": lambda: cycle(xml="missing.xml"),
                 "no parameter list": lambda: cycle(xml=__file__),
                 "each node": lambda: cycle(coordinates=np.zeros((2, SIZE))),
                 "nullspace has the shape": lambda: cycle(nullspace=np.ones(3)),
                 "give Elements": lambda: Preconditioner(MATRIX, DOFS),
                 "give integers": lambda: Elements(DOFS + 0.5, MATRICES),
                 "but dofs has": lambda: Elements(DOFS.T, MATRICES),
                 "must rise": lambda: Elements([0, 1], [1], [0, 3]),
                 "asks for 4": lambda: Elements([0, 1], [1], [0, 2]),
                 "element 0 has NaN": lambda: Elements([[0]], [[[np.nan]]]),
                 "one dof for each": lambda: Elements().constrain([1, 2], [[3]], [[1]]),
                 "cycle": lambda: Preconditioner(MATRIX, cyclic),
                 "b has the shape": lambda: m.solve(LOAD[1:]),
                 "NaN or Inf": lambda: m.solve(LOAD * np.inf),
                 "choose one of": lambda: m.solve(LOAD, krylov="bicg"),
                 "create a new one": lambda: m.update(MATRIX[:9, :9])}
        for message, case in cases.items():
            with self.subTest(message), self.assertRaisesRegex(InputError, message):
                case()
        self.assert_solves(m.solve(LOAD).x)

    def test_a_process_heeds_an_interrupt_keeps_its_environment_and_ends_cleanly(self):
        with tempfile.TemporaryDirectory() as folder:
            ended = run("-c", f"""
import os, signal, subprocess, sys
sys.path.append({str(Path(__file__).parent)!r})
os.environ["TMPDIR"] = {folder!r}
from test_module import *
before = sorted(subprocess.check_output("env").split())
direct = cycle(options={{}})
m = Preconditioner(MATRIX, method="muelu-sa", options={{**LEVELS, "max levels": 2}})
assert sorted(subprocess.check_output("env").split()) == before
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
try:
    m.solve(np.tile(LOAD, (5000, 1)).T)
except KeyboardInterrupt:
    sys.exit(7)
""")
            self.assertEqual((ended.returncode, ended.stderr), (7, ""))
            self.assertEqual(list(Path(folder).iterdir()), [])

    def test_the_example_takes_fewer_iterations_than_pyamg(self):
        ended = run(ROOT / "examples/python/skfem_against_pyamg.py", 12)
        self.assertEqual((ended.returncode, ended.stderr), (0, ""))
        rows = [line.split()[-4:] for line in ended.stdout.splitlines()[1:]]
        elements, _, pyamg = (int(row[0]) for row in rows)
        self.assertLessEqual(elements, 24)
        self.assertGreater(pyamg, 3 * elements)
        self.assertLess(max(float(row[-1]) for row in rows), 1e-7)


if __name__ == "__main__":
    unittest.main()
