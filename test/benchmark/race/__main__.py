"""Races against MueLu, BoomerAMG, GAMG and CHOLMOD. See docs/how-to/race.md."""
import argparse
import itertools
import json
import math
import sys
from dataclasses import asdict, replace
from pathlib import Path

from .comparison import FIELD_CUTOFF, Entry, Rules, compare_solvers
from .generation import with_file
from .problems import FIELD, GALLERY, GROUPS, Problem
from .runs import Json, Launcher, RaceError
from .search import search
from .settings import AMG_PEERS, PEERS, Memory
from .tables import by_problem, race_tables, scaling_table

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[2] / "build"
DEFAULTS: dict[str, Json] = {
    "race": {"solvers": ["spectral", *PEERS], "ranks": [1, 2], "scales": [1.0], "repeats": 3},
    "scaling": {"solvers": ["spectral"], "ranks": [1], "scales": [0.4, 4.0], "repeats": 1},
    "search": {"solvers": AMG_PEERS, "ranks": [1], "scales": [1.0], "repeats": 1},
    "report": {}}


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    return int(positive(str(int(text))))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/race", description=__doc__)
    add = parser.add_argument
    add("mode", nargs="?", choices=DEFAULTS, default="race",
        help="scaling: time and memory at several sizes; search: the peers' best settings; "
             "report: the tables and the plot again, from the runs saved so far")
    add("--problems", nargs="+", default=["gallery"],
        help="names, .npz files, or the groups gallery and field (elements from other codes)")
    add("--solvers", nargs="+", help=f"methods of amge, of which the first counts as ours; "
                                     f"multigrid, for spectral with 'coarse: automatic=false'; "
                                     f"no-elements, for that on the assembled matrix; "
                                     f"{', '.join(PEERS)}; or amg, for the fastest AMG peer")
    add("--ranks", nargs="+", type=count)
    add("--scales", nargs="+", type=positive, help="of gallery and field problems")
    add("--distort", nargs="+", type=float, default=[0.0],
        help="of gallery problems; 0 0.15 runs each plain and distorted")
    add("--repeats", type=count, help="runs to take the median of")
    add("--cap", type=positive, default=200, help="seconds after which any run is cut off")
    add("--cutoff", type=positive,
        help="cuts off AMG peers and further methods at this multiple of the fastest peer's time; "
             f"by default {FIELD_CUTOFF} on field problems, and none on others")
    add("--budget", type=positive, default=math.inf,
        help="seconds per problem after which the search starts no more full-size runs")
    add("--append", action="store_true", help="keep saved runs of other problems and solvers")
    add("--output", type=Path, default=BUILD / "race", help="folder for tables, plots and runs")
    add("--settings", type=Path, default=HERE / "settings.json", help="the peers' best settings")
    add("--cache", type=Path, default=BUILD / "field",
        help="folder for the field problems' files and Python packages")
    add("--programs", type=Path, default=BUILD / "bin", help="folder of amge and amge_peers")
    parser.set_defaults(**DEFAULTS[parser.parse_args().mode])
    arguments = parser.parse_args()
    if arguments.mode == "search" and len(arguments.scales) > 1:
        parser.error("the search takes one scale")
    return arguments


def list_problems(arguments: argparse.Namespace) -> list[Problem]:
    problems = []
    sources = [source for word in arguments.problems for source in GROUPS.get(word, [word])]
    for source, distortion in itertools.product(sources, arguments.distort):
        problem = Problem(source, distortion=distortion)
        if not (Path(source).is_file() if problem.is_file else
                problem.is_gallery or problem.is_generated):
            raise RaceError(f"{source} is neither an .npz file nor one of "
                            f"{', '.join([*GROUPS, *GALLERY, *FIELD])}")
        if distortion and not problem.is_gallery:
            raise RaceError(f"only gallery problems can be distorted, not {source}")
        if problem.is_file and arguments.scales != [1]:
            raise RaceError(f"only gallery and field problems can be scaled, not {source}")
        problems += [replace(problem, scale=scale) for scale in arguments.scales]
    return [with_file(problem, arguments.cache) for problem in problems]


def load_entries(path: Path) -> list[Entry]:
    return [Entry(**entry) for entry in json.loads(path.read_text())] if path.exists() else []


def measure(arguments: argparse.Namespace) -> list[Entry]:
    """Saves after every comparison, so that an interrupted race keeps what it has."""
    def key(entry: Entry) -> tuple[str, float, int, str]:
        return entry.problem, entry.scale, entry.ranks, entry.solver

    problems = list_problems(arguments)
    arguments.output.mkdir(parents=True, exist_ok=True)
    path = arguments.output / f"{arguments.mode}.json"
    saved = {key(entry): entry for entry in load_entries(path)} if arguments.append else {}
    rules = Rules(arguments.repeats, arguments.cap, arguments.cutoff)
    fresh = []
    for problem, ranks in itertools.product(problems, arguments.ranks):
        fresh += compare_solvers(Launcher(arguments.programs, ranks), problem, arguments.solvers,
                                 Memory(arguments.settings), rules)
        saved |= {key(entry): entry for entry in fresh}
        path.write_text(json.dumps([asdict(entry) for entry in saved.values()], indent=1) + "\n")
    return fresh


def report(folder: Path, mode: str) -> None:
    entries = load_entries(folder / f"{mode}.json")
    if not entries:
        return
    text = race_tables(entries) if mode == "race" else scaling_table(entries)
    (folder / f"{mode}.md").write_text(text, encoding="utf-8")
    print(f"\n{text}\nWritten to {folder}")
    if mode == "race":
        from .plot import plot_times  # only this needs Matplotlib
        ranks = min(entry.ranks for entry in entries)
        plot_times(by_problem(entries, ranks), ranks, folder / "race.svg")


def main() -> int:
    """Returns 1 if one of our methods failed; a peer may."""
    arguments = parse_arguments()
    if arguments.mode == "search":
        for problem in list_problems(arguments):
            search(Launcher(arguments.programs), problem, arguments.solvers,
                   Memory(arguments.settings), arguments.cap, arguments.budget)
        return 0
    if arguments.mode == "report":
        report(arguments.output, "race")
        report(arguments.output, "scaling")
        return 0
    entries = measure(arguments)
    report(arguments.output, arguments.mode)
    return int(any(entry.solver not in PEERS and not entry.finished
                   and not entry.runs[-1].get("capped") for entry in entries))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RaceError as fault:
        print(f"race: {fault}", file=sys.stderr)
        sys.exit(2)
