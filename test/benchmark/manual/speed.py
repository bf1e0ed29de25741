"""How our own speed depends on the problem, the method and the hardware."""
import re
from dataclasses import replace

from race.runs import Launcher

from .bench import ONCE, Bench, Skipped, cell
from .pages import Blocks, rows_in, table

# Scalar and structural, each easy and hard for the peers.
SAMPLE = ["poisson3d", "helical3d", "composite3d", "shell3d"]
LARGE_SCALE = 4
MANY_RANKS = 16
METHODS = ["spectral", "rho-amge", "energy-min", "window", "aligned-aggregation", "muelu-sa"]
METHOD_SCALES = {"poisson3d": 0.25, "contrast3d": 0.25, "helical3d": 0.25, "composite3d": 0.25,
                 "shell3d": 0.25, "solid": 1, "boundary-layer": 1}


def inputs(bench: Bench) -> Blocks:
    rows = [[name, cell(bench.default(name)),
             cell(bench.ours(bench.problem(name, distortion=0.15))),
             cell(bench.ours(bench.problem(name), "no-elements"))] for name in SAMPLE]
    return {"inputs": table(["Problem", "Regular", "Distorted", "Without elements"], rows)}


def size(bench: Bench) -> Blocks:
    rows = []
    for name in SAMPLE:
        small, large = bench.default(name), bench.ours(bench.problem(name, LARGE_SCALE), rules=ONCE)
        growth = large.seconds / small.seconds * small.median("unknowns") / large.median("unknowns")
        rows.append([name, cell(large), f"{growth:.2f}",
                     f"{large.median('operator_complexity'):.2f}",
                     f"{large.median('peak_memory_bytes') / large.median('matrix_bytes'):.1f}"])
    return {"size": table(["Problem", f"Scale {LARGE_SCALE}", "Growth", "Complexity", "Memory"],
                          rows)}


def ranks(bench: Bench) -> Blocks:
    rows = []
    for name in SAMPLE:
        problem = bench.problem(name)
        two = bench.ours(problem, launcher=replace(bench.launcher, ranks=2))
        many = bench.ours(problem, rules=ONCE, launcher=replace(bench.launcher, ranks=MANY_RANKS))
        rows.append([name, cell(bench.default(name)), cell(two),
                     f"({many.median('iterations'):.0f})"])
    return {"ranks": table(["Problem", "1 rank", "2 ranks", f"{MANY_RANKS} ranks"], rows)}


def messages(bench: Bench) -> Blocks:
    rows = []
    for count in (2, MANY_RANKS):
        text = bench.output("amge_library_benchmark", "traffic", str(bench.scale(count / 20)),
                            "elasticity3d", ranks=count)
        rows.append(rows_in(text)[0][1:])
    return {"messages": table(["Ranks", "Set-up: messages", "kB", "collectives",
                               "Cycle: messages", "kB", "collectives"], rows, labels=0)}


def threads(bench: Bench) -> Blocks:
    programs = bench.threads_build / "bin"
    if not (programs / "amge").exists():
        raise Skipped(f"there is no {programs}/amge; run scripts/threads, or set "
                      "AMGE_THREADS_BUILD")
    rows = [[name, *(cell(bench.ours(bench.problem(name), launcher=Launcher(programs, threads=n)))
                     for n in (1, 2))] for name in SAMPLE]
    return {"threads": table(["Problem", "1 thread", "2 threads"], rows)}


def methods(bench: Bench) -> Blocks:
    rules, launcher = replace(ONCE, cap=5), replace(bench.launcher, loading_seconds=0)
    rows = [[name, *map(cell, bench.race(bench.problem(name, scale), METHODS, rules, launcher))]
            for name, scale in METHOD_SCALES.items()]
    return {"methods": table(["Problem", *(f"`{method}`" for method in METHODS)], rows)}


def reuse(bench: Bench) -> Blocks:
    arguments = [str(1 / 5 if bench.is_trial else 1), "poisson3d", "elasticity3d"]
    loads, kept = (rows_in(bench.output("amge_library_benchmark", measure, *arguments))
                   for measure in ("loads", "reuse"))
    rows = [[load[0], *(f"{float(share):.2f}" for share in (load[-1], *setup[-2:]))]
            for load, setup in zip(loads, kept)]
    return {"reuse": table(["Problem", "Each of 8 loads", "Keeping `bases`", "Keeping `P`"], rows)}


def kernels(bench: Bench) -> Blocks:
    lines = re.findall(r"\t\d+ (.+) of size (\d+)( \(LAPACK\))?\t(\S+)",
                       bench.output("amge_kernel_benchmark"))
    times = {(kernel, int(size), bool(is_lapack)): float(seconds)
             for kernel, size, is_lapack, seconds in lines}
    sizes = {"eigenproblems": (8, 64, 400), "products": (3, 48, 200),
             "inverse Cholesky factors": (12, 200, 2000)}
    rows = [[kernel, ", ".join(map(str, each)),
             ", ".join(f"{times[kernel, n, True] / times[kernel, n, False]:.2f}" for n in each)]
            for kernel, each in sizes.items()]
    return {"kernels": table(["Kernel", "Sizes", "OpenBLAS / ours"], rows)}
