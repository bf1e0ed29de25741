"""The settings that each peer may try, and the file that remembers the best."""
import itertools
import json
from pathlib import Path

from .problems import Problem
from .runs import Json, RaceError

AMG_PEERS = ["muelu", "boomeramg", "gamg"]
PEERS = [*AMG_PEERS, "cholmod"]


def muelu_settings() -> dict[str, Json]:
    smoothers: dict[str, Json] = {
        "Gauss-Seidel": {},  # MueLu's default: one symmetric sweep
        "Chebyshev": {"smoother: type": "CHEBYSHEV", "smoother: params": {"chebyshev: degree": 2}},
        # The default 10 steps underestimate the spectrum on unstructured meshes: CG breaks down.
        "Chebyshev with 20 power steps": {"smoother: type": "CHEBYSHEV", "smoother: params": {
            "chebyshev: degree": 2, "chebyshev: eigenvalue max iterations": 20}}}
    drops: dict[str, Json] = {"drop 0": {}}
    for tolerance in (0.02, 0.06):
        drops[f"drop {tolerance}"] = {"aggregation: drop tol": tolerance}
        drops[f"distance drop {tolerance}"] = {"aggregation: drop tol": tolerance,
                                               "aggregation: drop scheme": "distance laplacian"}
    return {f"{drop}, {smoother}": drops[drop] | smoothers[smoother]
            for drop, smoother in itertools.product(drops, smoothers)}


def boomeramg_settings(is_system: bool) -> dict[str, Json]:
    systems = ["unknowns", "rigid bodies", "scalar"] if is_system else ["scalar"]
    return {f"strength {strength}{', aggressive' * levels}, {system}":
            {"strength": strength, "aggressive levels": levels, "system": system}
            for system, strength, levels in itertools.product(systems, (0.5, 0.25, 0.8), (0, 1))
            if not (levels and system == "rigid bodies")}


def gamg_settings() -> dict[str, Json]:
    smoothers = {
        "Chebyshev": "",  # PETSc's default
        # Without a shift, the zero rows that small aggregates leave on coarse levels are fatal.
        "Gauss-Seidel": "-mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 "
                        "-mg_levels_pc_type sor -mg_levels_pc_sor_diagonal_shift 1e-300"}
    return {f"threshold {threshold}{', aggressive' * levels}{', unsmoothed' * plain}, {smoother}":
            {"options": f"-pc_gamg_threshold {threshold or -1} "  # -1 saves the pass of the filter
                        f"-pc_gamg_aggressive_coarsening {levels} "
                        f"-pc_gamg_agg_nsmooths {1 - plain} {smoothers[smoother]}"}
            for threshold, levels, plain, smoother
            in itertools.product((0, 0.01, 0.05), (1, 0), (0, 1), smoothers)}


def settings_of(peer: str, description: Json) -> dict[str, Json]:
    """By name. The first is used on a problem that has not been searched."""
    if peer == "muelu":
        return muelu_settings()
    if peer == "boomeramg":
        return boomeramg_settings(description["unknowns_per_node"] > 1)
    if peer == "gamg":
        return gamg_settings()
    return {f"{name} ordering": {"ordering": name} for name in ("default", "metis", "amd")}


class Memory:
    """For each problem: the fastest AMG peer, each peer's best setting, and what was tried."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.problems: dict[str, Json] = json.loads(path.read_text() if path.exists() else "{}")
        except ValueError as error:
            raise RaceError(f"{path} is no JSON: {error}") from error

    def about(self, problem: Problem) -> Json:
        """What has not been searched on a distorted problem or a file comes from its kind."""
        return self.problems.get(problem.kind, {}) | self.problems.get(problem.label, {})

    def best(self, problem: Problem, peer: str) -> str | None:
        name = self.about(problem).get(peer, {}).get("best")
        return str(name) if name else None

    def store(self, problem: Problem, findings: Json) -> None:
        self.problems.setdefault(problem.label, {}).update(findings)
        draft = self.path.with_suffix(".tmp")
        draft.write_text(json.dumps(self.problems, indent=1) + "\n")
        draft.replace(self.path)
