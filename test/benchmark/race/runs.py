"""Starts the solvers' programs and collects what they measure."""
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .problems import Problem

Json = dict[str, Any]

CAPPED_STATUS = 124
TOLERANCE = 1e-8
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OMP_THREAD_LIMIT": "1", "OPENBLAS_NUM_THREADS": "1"}
ALLOW_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
PINNED = {"OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}
SHARED_CORES = {"OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}
# Solvers that are a method with changed options.
MULTIGRID = ["--method", "spectral", "--set", "coarse: automatic=false"]
VARIANTS = {"multigrid": MULTIGRID, "no-elements": [*MULTIGRID, "--no-elements"]}


class RaceError(Exception):
    """A fault that ends the race."""


def seconds(run: Json) -> float:
    return float(run["setup_seconds"] + run["solve_seconds"])


@dataclass(frozen=True)
class Launcher:
    programs: Path
    ranks: int = 1
    threads: int = 1
    loading_seconds: float = 20  # reading and assembling must not count against a cap
    tolerance: float = TOLERANCE
    max_iterations: int = 100_000

    @property
    def environment(self) -> dict[str, str]:
        threads = dict.fromkeys(("OMP_NUM_THREADS", "OMP_THREAD_LIMIT"), str(self.threads))
        return (os.environ | ONE_THREAD | ALLOW_ROOT
                | (PINNED | threads if self.threads > 1 else {})
                | (SHARED_CORES if self.ranks > (os.cpu_count() or 1) else {}))

    def start(self, program: str, arguments: list[str], **streams: Any) -> "subprocess.Popen[str]":
        path = self.programs / program
        if not path.exists():
            raise RaceError(f"there is no {path}; scripts/race builds it")
        mpirun = ["mpirun", "-np", str(self.ranks)] if self.ranks > 1 else []
        return subprocess.Popen([*mpirun, str(path), *arguments], text=True, env=self.environment,
                                **streams)


def run_method(launcher: Launcher, problem: Problem, method: str, cap: float) -> Json:
    """Runs one of the program's own methods."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "run.json")
        arguments = ["solve", problem.input, *VARIANTS.get(method, ["--method", method]),
                     "--tol", str(launcher.tolerance),
                     "--max-iterations", str(launcher.max_iterations), "--json", str(report)]
        if problem.is_gallery:
            arguments += ["--scale", str(problem.scale), "--distort", str(problem.distortion)]
        with launcher.start("amge", arguments, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE) as process:
            try:
                errors = process.communicate(
                    timeout=cap + launcher.loading_seconds * max(1, problem.scale))[1]
            except subprocess.TimeoutExpired:
                process.terminate()
                return {"capped": True}
        if not report.exists():
            return {"failure": errors.strip()}
        return dict(json.loads(report.read_text()))


class Peers:
    """amge_peers with one problem assembled. On several ranks a cap ends it; it then restarts."""

    def __init__(self, launcher: Launcher, problem: Problem) -> None:
        self.launcher = launcher
        self.problem = problem
        self.description = self._start()

    def __enter__(self) -> "Peers":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.__exit__(None, None, None)

    def run(self, peer: str, setting: Json, cap: float) -> Json:
        if self.process.poll() is not None:
            self._start()
        assert self.process.stdin
        request = {"peer": peer, "setting": setting, "cap": cap,
                   "tolerance": self.launcher.tolerance,
                   "max_iterations": self.launcher.max_iterations}
        print(json.dumps(request), file=self.process.stdin, flush=True)
        return self._answer()

    def _start(self) -> Json:
        problem = self.problem
        self.process = self.launcher.start(
            "amge_peers", [problem.input, str(problem.scale), str(problem.distortion)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        description = self._answer()
        if "failure" in description:
            raise RaceError(f"cannot load {problem.input}: {description['failure']}")
        return description

    def _answer(self) -> Json:
        assert self.process.stdout
        chatter = ""
        for line in self.process.stdout:
            if line.startswith("answer "):
                return dict(json.loads(line.removeprefix("answer ")))
            chatter = chatter or line.strip()
        return {"capped": True} if self.process.wait() == CAPPED_STATUS else {"failure": chatter}


def is_direct(run: Json) -> bool:
    """Whether a run of one of the program's methods factored the whole matrix."""
    return bool(run.get("direct")) or len(run["levels"]) == 1


def describe(run: Json, cap: float) -> str:
    if run.get("capped"):
        return f"over {cap:.3g} s"
    if not run.get("converged"):
        return "failed: " + " ".join(run.get("failure", "not converged").split())[-100:]
    return (f"{seconds(run):.3g} s, {run['iterations']} iterations, "
            f"residual {run['relative_residual']:.1e}")
