"""The race's tables, from made-up runs."""
import unittest

from race.comparison import Entry
from race.tables import race_tables


def entry(solver, times, ranks=1):
    runs = [{"converged": True, "setup_seconds": time - 0.5, "solve_seconds": 0.5, "iterations": 7,
             "unknowns": 1000, "relative_residual": 1e-9, "levels": [{}, {}],
             "operator_complexity": 1.5} for time in times]
    return Entry("cube", 1, ranks, solver, runs=runs)


class Tables(unittest.TestCase):
    def test_give_medians_their_ratio_and_their_spread(self):
        text = race_tables([entry("spectral", [9, 1, 2]), entry("muelu", [6, 5, 7])])
        self.assertIn("| cube | 1,000 | 2 (7) | 6 (7) | multigrid, 1.50 | 3.00 |", text)
        self.assertIn("| cube | 1 to 9 | 5 to 7 |", text)

    def test_give_no_spread_of_one_run_or_of_a_failure(self):
        self.assertNotIn("slowest", race_tables([entry("spectral", [1])]))
        failed = entry("muelu", [3, 4], ranks=2)
        failed.runs[-1]["converged"] = False
        text = race_tables([entry("spectral", [1, 2], ranks=2), failed])
        self.assertIn("| cube | 1 to 2 | - |", text)


if __name__ == "__main__":
    unittest.main()
