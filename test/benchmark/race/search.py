"""Finds each peer's best setting on one rank, by CPU time, so that a busy machine misleads less."""
import math
from dataclasses import dataclass, replace

from .problems import GALLERY, Problem
from .runs import Json, Launcher, Peers, describe
from .settings import AMG_PEERS, Memory, settings_of

Candidate = tuple[str, str]  # a peer and the name of a setting

SCREEN_SCALE = 0.05
# A run is cut off at this multiple of the best time so far. The screen leaves room for the change
# of the order with size; the full size only for noise.
SCREEN_SLACK = 2.0
FULL_SLACK = 1.1


@dataclass(frozen=True)
class Trial:
    seconds: float  # infinite if the run failed or was cut off
    summary: str


def try_in_turn(peers: Peers, candidates: list[Candidate], cap: float, slack: float,
                budget: float) -> dict[Candidate, Trial]:
    trials: dict[Candidate, Trial] = {}
    for peer, name in candidates:
        if budget <= 0:
            break
        run = peers.run(peer, settings_of(peer, peers.description)[name], cap)
        spent = run.get("cpu_seconds", cap if run.get("capped") else 0)
        budget -= spent
        if run.get("converged"):
            trials[peer, name] = Trial(spent, f"{spent:.3g} s, {run['iterations']} iterations")
            cap = min(cap, slack * spent)
        else:
            trials[peer, name] = Trial(math.inf, describe(run, cap).split(":")[0])
        print(f"{peers.problem.label}, {peers.description['unknowns']} unknowns, {peer}, {name}: "
              f"{trials[peer, name].summary}", flush=True)
    return trials


def screen(launcher: Launcher, problem: Problem, candidates: list[Candidate],
           cap: float) -> list[Candidate]:
    """Orders the candidates by their time on a small version, where the gallery has one."""
    if problem.kind not in GALLERY:
        return candidates
    small = replace(problem, source=problem.kind, scale=SCREEN_SCALE * problem.scale)
    trials: dict[Candidate, Trial] = {}
    with Peers(launcher, small) as peers:
        for peer in dict.fromkeys(peer for peer, _ in candidates):
            own = [candidate for candidate in candidates if candidate[0] == peer]
            trials |= try_in_turn(peers, own, SCREEN_SCALE * cap, SCREEN_SLACK, math.inf)
    return sorted(candidates, key=lambda candidate: trials[candidate].seconds)


def search_rivals(peers: Peers, rivals: list[str], memory: Memory, cap: float,
                  budget: float) -> Json:
    """The rivals share one cap. One that never gets under it keeps the screen's favourite
    among the settings that did not fail."""
    problem = peers.problem
    fastest = memory.about(problem).get("fastest amg")
    candidates = [(peer, name) for peer in rivals for name in settings_of(peer, peers.description)]
    candidates.sort(key=lambda candidate: candidate[1] != memory.best(problem, candidate[0]))
    candidates = screen(peers.launcher, problem, candidates, cap)
    order = sorted(candidates, key=lambda c: c != (fastest, memory.best(problem, c[0])))
    trials = try_in_turn(peers, order, cap, FULL_SLACK, budget)

    untried = Trial(math.inf, "")
    candidates.sort(key=lambda c: (trials.get(c, untried).seconds,
                                   trials.get(c, untried).summary == "failed"))
    findings: Json = {"fastest amg": candidates[0][0]} if len(rivals) > 1 else {}
    for peer in rivals:
        findings[peer] = {
            "best": next(name for owner, name in candidates if owner == peer),
            "tried": {name: t.summary for (owner, name), t in trials.items() if owner == peer}}
    return findings


def search(launcher: Launcher, problem: Problem, wanted: list[str], memory: Memory, cap: float,
           budget: float) -> None:
    with Peers(launcher, problem) as peers:
        for group in (AMG_PEERS, ["cholmod"]):
            rivals = [p for p in group if p in wanted and p in peers.description["peers"]]
            if rivals:
                memory.store(problem, search_rivals(peers, rivals, memory, cap, budget))
