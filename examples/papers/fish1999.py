#!/usr/bin/python3
"""Repeats the experiments of Fish, Qu and Suvorov 1999, section 6, and prints them as tables.

Usage: fish1999.py BIN_FOLDER EXPERIMENT [--large] [--solvers ...] [--values ...] [--cut-off S]
An entry is "iterations, seconds of set-up and solve". MUMPS needs amge_peers, from the benchmarks.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Dict, Iterable, List, Optional

import numpy as np

Figures = Dict[str, Any]
Solvers = Dict[str, List[str]]


def variant(equations: str, problem: str, *settings: str) -> List[str]:
    """A method of the paper, which neither smooths P nor isolates sign changes."""
    fixed = [f"system: equations={equations}", f"spectral: problem={problem}", "sa: steps=0",
             "agglomeration: isolated layers=0"]
    return ["--method", "indefinite", *(f"--set={text}" for text in [*fixed, *settings])]


# The Neumann thresholds are half the paper's: they refer to the assembled matrix's scale, which is
# about twice that of an aggregate's own matrix.
COMMON: Solvers = {"default": ["--method", "indefinite"], "MUMPS": [],
                   "MueLu": ["--method", "muelu-sa", "--krylov", "gmres"]}
WAVES = {"Source-N": variant("source", "neumann", "spectral: threshold=0.05"),
         "Source-D": variant("source", "dirichlet"),
         "Normal-N": variant("normal", "neumann", "spectral: threshold=0.05"),
         "Normal-D": variant("normal", "dirichlet")}
RIGID = "spectral: functions=nullspace"
BAND = {"Source-N": variant("source", "neumann", "spectral: threshold=0.05"),
        "Source-L": variant("source", "given", "spectral: functions=linear"),
        "Source-D/RB": variant("source", "mixed", RIGID, "spectral: dirichlet threshold=0.01"),
        "Normal-N": variant("normal", "neumann", "spectral: threshold=0.15"),
        "Normal-L": variant("normal", "given", "spectral: functions=linear"),
        "Normal-D/RB": variant("normal", "mixed", RIGID, "spectral: dirichlet threshold=0.0001")}
ISOLATED = {f"{name}+I": [*BAND[name], "--set=agglomeration: isolated layers=2"]
            for name in ("Source-N", "Source-L", "Source-D/RB")}
SSOR = ["--set=sa: method=ssor", "--set=sa: steps=10", "--set=sa: overlap=3"]
SMOOTHING = {"Source-N": WAVES["Source-N"], "Source-N+SSOR": WAVES["Source-N"] + SSOR,
             "Normal-N": WAVES["Normal-N"], "Normal-N+SSOR": WAVES["Normal-N"] + SSOR}
KH = [0.1, 0.3, 0.5, 0.7, 0.99, 2, 4, 8, 20, 40]


class Runner:
    def __init__(self, folder: Path, scratch: Path, cut_off: float) -> None:
        self.folder, self.scratch, self.cut_off = folder, scratch, cut_off

    def run(self, command: List[str], text: str = "") -> Optional[str]:
        """The output, or None after the cut-off."""
        try:
            return subprocess.run([str(self.folder / command[0]), *command[1:]], input=text,
                                  capture_output=True, text=True, timeout=self.cut_off).stdout
        except subprocess.TimeoutExpired:
            return None

    def amge(self, problem: str, flags: List[str]) -> Optional[Figures]:
        report = self.scratch / "run.json"
        report.write_text("{}")
        if self.run(["amge", "solve", problem, *flags, "--json", str(report)]) is None:
            return None
        return dict(json.loads(report.read_text()))

    def mumps(self, problem: str) -> Optional[Figures]:
        if not (self.folder / "amge_peers").exists():
            return {}
        request = {"peer": "mumps", "setting": {"ordering": "default"}, "cap": self.cut_off,
                   "tolerance": 1e-8, "max_iterations": 10}
        output = self.run(["amge_peers", problem, "1", "0"], json.dumps(request) + "\n")
        return None if output is None else dict(json.loads(output.rpartition("answer ")[2] or "{}"))

    def entry(self, problem: str, flags: List[str]) -> str:
        figures = self.amge(problem, flags) if flags else self.mumps(problem)
        if figures is None:
            return "cut off"
        if not figures.get("converged"):
            return "fails" if "converged" in figures else "no result"
        seconds = f"{figures['setup_seconds'] + figures['solve_seconds']:.3g} s"
        chosen = f", {figures['strategy']}" if flags == COMMON["default"] else ""
        return f"{figures['iterations']}, {seconds}{chosen}" if flags else seconds

    def error(self, cells: int, kh: float, absorbing: int) -> str:
        """Of the Helmholtz solution at the nodes, relative to exp(ikr) / r."""
        file = self.scratch / "x.npy"
        figures = self.amge(f"gallery:helmholtz:cells={cells},kh={kh},absorbing={absorbing}",
                            [*COMMON["default"], "--solution", str(file)])
        if not figures or not figures["converged"]:
            return "no result"
        nodes = np.indices([cells + 1] * 3).reshape(3, -1).T * 3 / cells
        r = np.linalg.norm(nodes[nodes.max(axis=1) > 1 - 1e-9], axis=1)
        exact = np.exp(1j * kh * cells / 3 * r) / r
        return f"{np.linalg.norm(np.load(file) - exact) / np.linalg.norm(exact):.2g}"


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(names: List[str]) -> None:
    print_row(names)
    print("|---" * len(names) + "|")


def sweep(runner: Runner, options: argparse.Namespace) -> None:
    if options.experiment == "shearband":
        problem = f"gallery:shearband:cells={32 if options.large else 16},ratio="
        label, values = "E_band/E", [0.3, 0.1, -0.1, -0.3, -0.5, -0.7]
        solvers = COMMON | BAND | ISOLATED
    else:
        problem = f"gallery:helmholtz:cells={30 if options.large else 16},kh="
        label, values = "kh", KH
        solvers = SMOOTHING if options.experiment == "smoothing" else COMMON | WAVES
    names = [name for name in solvers if not options.solvers or name in options.solvers]
    print_head([label, *names])
    for value in options.values or values:
        print_row([value, *(runner.entry(f"{problem}{value}", solvers[name]) for name in names)])


def accuracy(runner: Runner) -> None:
    print_head(["cells", "kh", "error", "error, absorbing"])
    for cells in (6, 12, 24):
        kh = 1.5 / cells
        print_row([cells, kh, runner.error(cells, kh, 0), runner.error(cells, kh, 1)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of amge and amge_peers")
    parser.add_argument("experiment", choices=["helmholtz", "shearband", "smoothing", "accuracy"])
    parser.add_argument("--large", action="store_true", help="the paper's finest mesh")
    parser.add_argument("--solvers", nargs="+", help="only these columns")
    parser.add_argument("--values", nargs="+", type=float, help="these values of kh or E_band/E")
    parser.add_argument("--cut-off", type=float, default=120, help="seconds for a run")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(options.folder, Path(scratch), options.cut_off)
        if options.experiment == "accuracy":
            accuracy(runner)
        else:
            sweep(runner, options)


if __name__ == "__main__":
    main()
