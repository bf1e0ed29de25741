"""The race's tables, from made-up runs, and its recorded settings."""
import re
import unittest

from manual.pages import ROOT, rows_in
from manual.peers import AMG_LETTERS, COMMON, TITLES, extract
from race.comparison import Entry
from race.problems import FIELD, GALLERY, Problem
from race.settings import AMG_PEERS, Memory, settings_of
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

    def test_take_the_fastest_of_all_amg_peers(self) -> None:
        text = race_tables([entry("spectral", [2]), entry("muelu", [6]), entry("gamg", [1])])
        self.assertIn("| 2 (7) | 6 (7) | 1 (7) | multigrid, 1.50 | 0.50 |", text)
        self.assertEqual(list(AMG_LETTERS), AMG_PEERS)

    def test_headline_shows_the_common_the_best_and_the_worst_whichever_they_are(self) -> None:
        others = [name for name in GALLERY + FIELD if name not in COMMON]
        for shift in range(len(others)):
            names = [*others[shift:], *others[:shift]]
            names[10:10] = COMMON
            rows = [[name, "9", "1 (7)", "2 (7)ᴳ", "3", f"{place / 10:.2f}"]
                    for place, name in enumerate(names, 1)]
            text = extract(rows)
            shown = [*rows[:4], *rows[10:13], *rows[-3:]][::-1]
            self.assertEqual([(row[0].rstrip("*"), row[-1]) for row in rows_in(text)[1:]],
                             [(TITLES[row[0]], row[-1]) for row in shown])
            self.assertIn(f"wins {len(rows) - 12}, draws 5 and loses 7", text)


class Settings(unittest.TestCase):
    memory = Memory(ROOT / "test/benchmark/race/settings.json")

    def test_every_problem_has_a_fastest_peer_and_only_settings_that_exist(self) -> None:
        for problem in map(Problem, GALLERY + FIELD):
            self.assertIn(self.memory.about(problem)["fastest amg"], AMG_PEERS)
            for peer in AMG_PEERS:
                self.assertIn(self.memory.best(problem, peer),
                              [None, *settings_of(peer, {"unknowns_per_node": 3})])

    def test_the_demo_gives_muelu_its_best(self) -> None:
        best = settings_of("muelu", {})[self.memory.best(Problem("composite3d"), "muelu")]
        self.assertEqual(re.findall('--set "(.*)"', (ROOT / "scripts/demo").read_text()
                                    .partition("--method muelu-sa")[2]),
                         [f"{name}={value}" for name, value in best.items()])


if __name__ == "__main__":
    unittest.main()
