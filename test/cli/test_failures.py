"""Checks that a run that cannot succeed ends on all ranks, and says why in plain words.

Usage: test_failures.py AMGE MPIEXEC
"""

import json
import os
import subprocess
import sys
import unittest

import numpy as np
import scipy.io
import scipy.sparse
from test_files import AMGE, MPIEXEC, ProgramTest, laplacian
from test_solve import springs


class Failures(ProgramTest):
    def save_bodies(self, side, penalty=0.0):
        """A held body, a floating one with a balanced load, and 16 unknowns that are pushed."""
        held = laplacian(side) + scipy.sparse.diags(penalty * (np.arange(side * side) < side))
        matrix = scipy.sparse.block_diag([held, springs(5)[1], springs(4)[1]])
        scipy.io.mmwrite(self.folder / "a.mtx", matrix)
        np.save(self.folder / "b.npy", np.r_[held.diagonal(), np.arange(-12, 13), np.ones(16)])
        return ["solve", "a.mtx", "--rhs", "b.npy", "--json", "run.json"]

    def assert_plain(self, errors, cause):
        self.assertEqual(errors.count("amge:"), 1, errors)
        self.assertIn(cause, errors)
        errors = errors.replace("Kokkos::OpenMP::initialize WARNING", "")  # of too many threads
        self.assertNotRegex(errors, r"Throw|\.[ch]pp|\w::\w|0x")

    def test_the_part_with_an_unbalanced_load_is_named(self):
        for side, penalty, ranks, method in ((4, 0, 1, "spectral"), (4, 1e30, 2, "spectral"),
                                             (50, 0, 2, "spectral"), (50, 1e30, 1, "spectral"),
                                             (20, 0, 2, "indefinite")):
            with self.subTest(side=side, penalty=penalty, method=method):
                command = self.save_bodies(side, penalty)
                self.amge(*command, "--method", method, ranks=ranks, status=1)
                self.assertIn(f"unknown {side * side + 25} (16 of {side * side + 41} unknowns)",
                              json.loads((self.folder / "run.json").read_text())["failure"])

    def test_a_singular_matrix_in_muelus_direct_solver_leaves_no_trace(self):
        matrix = scipy.sparse.block_diag([laplacian(4), [[1, -1], [-1, 1]]])
        scipy.io.mmwrite(self.folder / "a.mtx", matrix)
        for ranks in (1, 2):
            errors = self.amge("solve", "a.mtx", "--method", "muelu-sa", ranks=ranks, status=2)
            self.assert_plain(errors, "singular")

    def test_a_free_body_that_breaks_a_method_down_is_not_called_indefinite(self):
        arrays, matrix = springs(60)
        np.savez(self.folder / "a.npz", **arrays, rhs=matrix @ np.sin(np.arange(3600)))
        run = subprocess.run([AMGE, "solve", self.folder / "a.npz", "--method", "muelu-sa"],
                             capture_output=True, text=True, check=False)
        self.assertTrue(run.returncode == 0 or "singular" in run.stderr, run.stderr)

    def test_a_list_that_needs_coordinates_asks_for_them(self):
        scipy.io.mmwrite(self.folder / "a.mtx", laplacian(50))
        settings = ["--set", "aggregation: drop scheme=distance laplacian",
                    "--set", "aggregation: drop tol=0.02"]
        for ranks in (1, 2):
            errors = self.amge("solve", "a.mtx", "--method", "muelu-sa", *settings, ranks=ranks,
                               status=2)
            self.assert_plain(errors, "--coordinates")

    def test_a_rank_that_runs_out_of_memory_ends_all(self):
        # The first limit leaves no room for OpenBLAS' buffer, and the second none for the set-up.
        for command, kilobytes in (("solve", 100000), ("solve", 270000), ("compare", 270000)):
            limited = ["sh", "-c", f'ulimit -d {kilobytes} && exec "$0" "$@"', AMGE]
            if subprocess.run([*limited, "--version"], capture_output=True, check=False).returncode:
                self.skipTest("this build does not start under a limit on its memory")
            problem = [command, "gallery:elasticity3d", "--scale", "0.8", "--distort", "0.1"]
            run = subprocess.run(
                [MPIEXEC, "-n", "1", AMGE, *problem, ":", "-n", "1", *limited, *problem],
                capture_output=True, text=True, check=False, timeout=120)
            self.assertEqual(run.returncode, 2)
            self.assert_plain(run.stderr, "out of memory")

    def test_a_lack_of_memory_that_all_ranks_share_is_told_once(self):
        limited = ["sh", "-c", 'ulimit -d 100000 && exec "$0" "$@"', AMGE]
        if subprocess.run([*limited, "--version"], capture_output=True, check=False).returncode:
            self.skipTest("this build does not start under a limit on its memory")
        for ranks in ("1", "3"):
            run = subprocess.run([MPIEXEC, "-n", ranks, *limited, "solve", "gallery:elasticity3d"],
                                 capture_output=True, text=True, check=False, timeout=120)
            self.assertEqual(run.returncode, 2)
            self.assert_plain(run.stderr, "out of memory")

    def test_runs_side_by_side_share_no_folder_and_leave_none(self):
        environment = {name: value for name, value in os.environ.items()
                       if not name.startswith("OMPI_MCA_orte")} | {"TMPDIR": str(self.folder)}
        # Open MPI's shared folder cannot be made where a file has its name.
        blocker = self.folder / f"ompi.{os.uname().nodename.split('.')[0]}.{os.getuid()}"
        blocker.touch()
        runs = [subprocess.Popen([AMGE, "--version"], env=environment, stdout=subprocess.DEVNULL)
                for _ in range(4)]
        self.assertEqual([run.wait() for run in runs], [0] * 4)
        self.assertEqual(list(self.folder.iterdir()), [blocker])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Failures")
