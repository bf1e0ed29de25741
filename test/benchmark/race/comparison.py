"""Times solvers on a problem, in turns, so that a slow spell of the machine hits all alike."""
import math
import statistics
from contextlib import ExitStack
from dataclasses import dataclass, field

from .problems import FIELD, Problem
from .runs import Json, Launcher, Peers, describe, run_method, seconds
from .settings import AMG_PEERS, PEERS, Memory, settings_of

# An AMG peer that takes this many times as long as another is cut off.
LOSER_SLACK = 2
# The cutoff on the field problems, on most of which the AMG peers have no hope.
FIELD_CUTOFF = 3


@dataclass(frozen=True)
class Rules:
    repeats: int
    cap: float  # seconds
    cutoff: float | None  # a multiple of the fastest peer's time
    once_above: float = math.inf  # a run of more seconds is not repeated


@dataclass
class Entry:
    """One solver's runs on one problem."""
    problem: str
    scale: float
    ranks: int
    solver: str
    setting: str = ""
    cap: float = 0
    runs: list[Json] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.problem + (f", scale {self.scale:g}" if self.scale != 1 else "")

    @property
    def finished(self) -> bool:
        return bool(self.runs) and all(run.get("converged") for run in self.runs)

    @property
    def seconds(self) -> float:
        return statistics.median(seconds(run) for run in self.runs)

    def median(self, key: str) -> float:
        return float(statistics.median(run[key] for run in self.runs))


def choose_solvers(wanted: list[str], fastest: str | None, ranks: int) -> list[str]:
    """In the order of running: ours, then the peers, the surest first, so that their times can
    cap the rest. "amg" stands for the AMG peer that is known as the fastest."""
    amg = [fastest] if fastest else AMG_PEERS
    solvers = dict.fromkeys(s for name in wanted for s in (amg if name == "amg" else [name]))
    ours = [solver for solver in solvers if solver not in PEERS]
    peers = sorted((s for s in solvers if s in PEERS and (s != "cholmod" or ranks == 1)),
                   key=lambda peer: (peer != "cholmod", peer != fastest))
    return ours[:1] + peers + ours[1:]


def cap_of(entry: Entry, entries: list[Entry], problem: Problem, rules: Rules) -> float:
    """For a solver's first run. One that has finished once is given the full cap."""
    times = {other.solver: other.seconds for other in entries
             if other.finished and other.solver in PEERS}
    cutoff = rules.cutoff or (FIELD_CUTOFF if problem.kind in FIELD else math.inf)
    caps = [rules.cap, *(cutoff * time for time in times.values())]
    if entry.solver in AMG_PEERS:
        caps += [LOSER_SLACK * times[peer] for peer in AMG_PEERS if peer in times]
    return min(caps)


def compare_solvers(launcher: Launcher, problem: Problem, wanted: list[str], memory: Memory,
                    rules: Rules) -> list[Entry]:
    solvers = choose_solvers(wanted, memory.about(problem).get("fastest amg"), launcher.ranks)
    with ExitStack() as stack:
        peers = None
        # Idle MPI ranks spin, so on several ranks the peers get a process for each run.
        if launcher.ranks == 1 and set(solvers) & set(PEERS):
            peers = stack.enter_context(Peers(launcher, problem))
        entries = [Entry(problem.label, problem.scale, launcher.ranks, s) for s in solvers]
        for _ in range(rules.repeats):
            for entry in entries:
                if entry.runs and (not entry.finished or entry.seconds > rules.once_above):
                    continue
                entry.cap = rules.cap if entry.runs else cap_of(entry, entries, problem, rules)
                run_once(entry, launcher, problem, memory, peers)
    return entries


def run_once(entry: Entry, launcher: Launcher, problem: Problem, memory: Memory,
             peers: Peers | None) -> None:
    if entry.solver not in PEERS:
        run = run_method(launcher, problem, entry.solver, entry.cap)
    elif peers:
        run = run_peer(entry, peers, memory)
    else:
        with Peers(launcher, problem) as own:
            run = run_peer(entry, own, memory)
    entry.runs.append(run)
    print(f"{entry.title}, {entry.ranks} rank(s), {entry.solver}: {describe(run, entry.cap)}",
          flush=True)


def run_peer(entry: Entry, peers: Peers, memory: Memory) -> Json:
    if entry.solver not in peers.description["peers"]:
        return {"failure": "not built", "absent": True}
    settings = settings_of(entry.solver, peers.description)
    best = memory.best(peers.problem, entry.solver)
    entry.setting = best if best in settings else next(iter(settings))
    return peers.description | peers.run(entry.solver, settings[entry.setting], entry.cap)
