"""The programs and the rules with which every table is measured."""
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

from race.comparison import Entry, Rules, compare_solvers
from race.generation import with_file
from race.problems import Problem
from race.runs import Launcher, RaceError, is_direct
from race.settings import Memory

from .pages import ROOT

# docs/reference/performance.md states these rules. Long runs vary least, and cost the most.
RULES = Rules(repeats=3, cap=120, cutoff=None, once_above=3)
ONCE = replace(RULES, repeats=1)
TRIAL_SCALE = 0.02


class Skipped(Exception):
    """A table that needs a build which is not there."""


@dataclass
class Bench:
    launcher: Launcher
    threads_build: Path
    cache: Path
    is_trial: bool
    defaults: dict[str, Entry] = field(default_factory=dict)  # by gallery problem

    def scale(self, scale: float) -> float:
        return max(scale * TRIAL_SCALE, 0.01) if self.is_trial else scale

    def problem(self, name: str, scale: float = 1, distortion: float = 0) -> Problem:
        return with_file(Problem(name, self.scale(scale), distortion), self.cache)

    def race(self, problem: Problem, solvers: list[str], rules: Rules = RULES,
             launcher: Launcher | None = None) -> list[Entry]:
        settings = Memory(ROOT / "test/benchmark/race/settings.json")
        entries = compare_solvers(launcher or self.launcher, problem, solvers, settings,
                                  replace(rules, repeats=1) if self.is_trial else rules)
        for entry in entries:
            if entry.runs[0].get("absent"):
                raise RaceError(f"amge_peers was built without {entry.solver}")
        return entries

    def ours(self, problem: Problem, solver: str = "spectral", rules: Rules = RULES,
             launcher: Launcher | None = None) -> Entry:
        entry = self.race(problem, [solver], rules, launcher)[0]
        return finished(entry)

    def default(self, name: str) -> Entry:
        """The default method on a gallery problem. All tables of a run share this measurement."""
        if name not in self.defaults:
            self.defaults[name] = self.ours(self.problem(name))
        return self.defaults[name]

    def output(self, program: str, *arguments: str, ranks: int = 1) -> str:
        launcher = replace(self.launcher, ranks=ranks)
        with launcher.start(program, list(arguments), stdout=subprocess.PIPE) as process:
            text = process.communicate()[0]
        if process.returncode:
            raise RaceError(f"{program} failed")
        return text


def finished(entry: Entry) -> Entry:
    if not entry.finished:
        raise RaceError(f"{entry.solver} did not solve {entry.title}")
    return entry


def cell(entry: Entry) -> str:
    """Seconds and iterations."""
    run = entry.runs[-1]
    if not entry.finished:
        return "–" if run.get("capped") else "fails" if "converged" in run else "refused"
    seconds = f"{entry.seconds:.{1 if entry.seconds >= 10 else 2}f}"
    if entry.solver == "cholmod":
        return seconds
    if "levels" in run and is_direct(run):
        return f"{seconds}, direct"
    return f"{seconds} ({entry.median('iterations'):.0f})"
