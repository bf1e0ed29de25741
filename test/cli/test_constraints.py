"""Checks the constraints of an element file against SciPy's solution of the condensed system.

Usage: test_constraints.py AMGE MPIEXEC
"""

import sys
import unittest

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import spsolve
from test_files import ProgramTest
from test_solve import springs

SIDE = 30
ARRAYS, MATRIX = springs(SIDE)
IDS = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
HANDLE = IDS.size  # in no element
# Periodic sides, nodes that hang beside and on them, and an edge that follows the handle.
RULES = {**{row[-1]: {row[0]: 1.0} for row in IDS[:-1]},
         **{row[-2]: {row[-3]: 0.25, row[-1]: 0.75} for row in IDS[1:-1:2]},
         **{node: {HANDLE: 1.0} for node in IDS[-1]}}
PADDED = {"constraint_dofs": list(RULES),
          "constraint_masters": [[*terms, -1][:2] for terms in RULES.values()],
          "constraint_weights": [[*terms.values(), np.nan][:2] for terms in RULES.values()]}
FLAT = {"constraint_dofs": list(RULES),
        "constraint_offsets": np.cumsum([0, *map(len, RULES.values())]),
        "constraint_masters": [master for terms in RULES.values() for master in terms],
        "constraint_weights": [weight for terms in RULES.values() for weight in terms.values()]}


def exact(loads):
    step = scipy.sparse.identity(HANDLE + 1, format="lil")
    for unknown, terms in RULES.items():
        step[unknown, unknown] = 0
        step[unknown, list(terms)] = list(terms.values())
    free = np.setdiff1d(np.arange(SIDE, HANDLE + 1), list(RULES))
    c = (step @ step).tocsc()[:, free]
    return c @ spsolve((c[:-1].T @ MATRIX @ c[:-1]).astype(loads.dtype), c.T @ loads)


class Constraints(ProgramTest):
    def save(self, **arrays):
        np.savez(self.folder / "a.npz", **{**ARRAYS, "dirichlet_dofs": IDS[0], **arrays})

    def assert_solves(self, loads, *arguments, ranks=1):
        text = self.amge("solve", "a.npz", "--solution", "x.npy", *arguments, ranks=ranks)
        self.assertNotIn("Warning", text)
        wanted = exact(loads)
        np.testing.assert_allclose(np.load(self.folder / "x.npy"), wanted,
                                   atol=1e-6 * abs(wanted).max())

    def test_either_layout_gives_the_whole_solution_on_any_ranks(self):
        loads = np.random.default_rng(0).standard_normal((HANDLE + 1, 2))
        for layout, ranks in ((PADDED, 1), (FLAT, 3)):
            self.save(**layout, rhs=loads)
            self.assert_solves(loads, "--set", "coarse: max size=50", ranks=ranks)
        self.assertRegex(self.amge("info", "a.npz"), rf"Constraints: +{len(RULES)}\n")

    def test_the_default_load_and_a_complex_one_are_condensed_too(self):
        self.save(**FLAT)
        self.assert_solves(np.ones(HANDLE + 1), ranks=2)
        load = np.exp(1j * np.arange(HANDLE + 1))
        np.save(self.folder / "b.npy", load)
        self.assert_solves(load, "--rhs", "b.npy", "--method", "indefinite")

    def test_bad_constraints_are_refused(self):
        def ties(dofs, masters):
            return {"constraint_dofs": dofs, "constraint_masters": masters,
                    "constraint_weights": np.ones(len(masters))}

        cases = [(ties([40, 41, 42], [41, 42, 40]), "form a cycle", 2),
                 (ties([3], [40]), "unknown 3 is held at zero, but a constraint", 1),
                 (ties([40, 41], [42]), "a row for each of the 2 constraint_dofs", 1),
                 (ties([40], [10**12]), f"unknown {HANDLE} of", 1),
                 ({**FLAT, "constraint_weights": [1.0]}, "a weight for each master", 1),
                 ({**FLAT, "constraint_dofs": [40]}, "one entry more than constraint_dofs", 1),
                 ({"constraint_dofs": [40]}, "constraints need", 1)]
        for arrays, message, ranks in cases:
            self.save(**arrays)
            self.assertIn(message, self.amge("solve", "a.npz", ranks=ranks, status=2))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Constraints")
