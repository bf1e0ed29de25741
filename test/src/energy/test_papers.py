"""Holds the quick rows of the papers on energy minimization and upscaling to their targets.

Usage: test_papers.py KOLEV2006 VASSILEVSKI2010
"""

import re
import subprocess
import sys
import unittest

KOLEV, VASSILEVSKI = sys.argv[1:3]


def rows(*command):
    """The leading number of each cell after the first, for the rows below the head."""
    lines = subprocess.check_output(command, text=True).split("---|\n")[1].splitlines()
    return [[float(x) for x in re.findall(r"\| ([\d.e-]+) ", line[1:])] for line in lines]


class Papers(unittest.TestCase):
    def test_the_jumping_coefficient_takes_at_most_13_iterations(self):
        ((_, _, _, complexity, iterations),) = rows(KOLEV, "jumps 7351")
        self.assertLessEqual(complexity, 2.03)
        self.assertLessEqual(iterations, 13)

    def test_linear_and_cubic_elements_take_at_most_7_and_9_with_a_relaxed_constant(self):
        self.assertLessEqual(rows(KOLEV, "linear, relaxed")[0][-1], 7)
        ((_, _, _, complexity, iterations),) = rows(KOLEV, "cubic, relaxed 29449")
        self.assertLessEqual(complexity, 1.45)
        self.assertLessEqual(iterations, 9)

    def test_table_1_of_2010_is_as_accurate_with_no_more_unknowns(self):
        table = rows(VASSILEVSKI, "max levels=4")
        for row, size, error in zip(table, (732, 248, 92), (1.3e-2, 1.9e-2, 2.2e-2), strict=True):
            self.assertLessEqual(row[0], size)
            self.assertLessEqual(row[2], error)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
