"""Times solvers on a problem, in turns, so that a slow spell of the machine hits all alike."""
import statistics
from contextlib import ExitStack
from dataclasses import dataclass, field

from .problems import Problem
from .runs import Json, Launcher, Peers, describe, run_method, seconds
from .settings import AMG_PEERS, PEERS, Memory, settings_of

# An AMG peer that takes this many times as long as another is cut off.
LOSER_SLACK = 2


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
    def finished(self) -> bool:
        return bool(self.runs) and all(run.get("converged") for run in self.runs)

    @property
    def seconds(self) -> float:
        return statistics.median(seconds(run) for run in self.runs)

    def median(self, key: str) -> float:
        return float(statistics.median(run[key] for run in self.runs))


def choose_solvers(wanted: list[str], fastest: str | None, ranks: int) -> list[str]:
    """"amg" stands for the AMG peer that won the search, which runs before the other peers."""
    amg = [fastest] if fastest else AMG_PEERS
    solvers = dict.fromkeys(s for name in wanted for s in (amg if name == "amg" else [name]))
    return sorted((solver for solver in solvers if solver != "cholmod" or ranks == 1),
                  key=lambda solver: (solver in PEERS, solver != fastest))


def compare_solvers(launcher: Launcher, problem: Problem, wanted: list[str], memory: Memory, repeats: int,
             cap: float) -> list[Entry]:
    solvers = choose_solvers(wanted, memory.about(problem).get("fastest amg"), launcher.ranks)
    with ExitStack() as stack:
        peers = None
        # Idle MPI ranks spin, so on several ranks the peers get a process for each run.
        if launcher.ranks == 1 and set(solvers) & set(PEERS):
            peers = stack.enter_context(Peers(launcher, problem))
        entries = [Entry(problem.label, problem.scale, launcher.ranks, s) for s in solvers]
        for _ in range(repeats):
            for entry in entries:
                if entry.runs and not entry.finished:
                    continue
                rivals = [LOSER_SLACK * other.seconds for other in entries if other.finished
                          and other is not entry and {entry.solver, other.solver} <= {*AMG_PEERS}]
                entry.cap = cap if entry.runs else min([cap, *rivals])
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
    print(f"{entry.problem}, scale {entry.scale:g}, {entry.ranks} rank(s), {entry.solver}: "
          f"{describe(run, entry.cap)}", flush=True)


def run_peer(entry: Entry, peers: Peers, memory: Memory) -> Json:
    if entry.solver not in peers.description["peers"]:
        return {"failure": "not built", "absent": True}
    settings = settings_of(entry.solver, peers.description)
    best = memory.best(peers.problem, entry.solver)
    entry.setting = best if best in settings else next(iter(settings))
    return peers.description | peers.run(entry.solver, settings[entry.setting], entry.cap)
