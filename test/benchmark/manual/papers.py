"""Extracts of what the programs in examples/papers print."""
import re
import subprocess
import sys

from race.runs import RaceError

from .bench import Bench
from .pages import ROOT, Blocks, Rows, rows_in, table


def sections(text: str) -> dict[str, Rows]:
    """The rows under each heading, by its words before any colon."""
    return {re.split("[:\n]", part)[0]: rows_in(part)[1:] for part in text.split("### ")[1:]}


def columns(rows: Rows, *wanted: int) -> Rows:
    return [[row[k] for k in wanted] for row in rows]


def ours_and_papers(cell: str) -> tuple[float, float]:
    ours, papers = cell.rstrip(")").split(" (")
    return float(ours), float(papers)


def chartier(bench: Bench) -> Blocks:
    tables = sections(bench.output("chartier2003"))
    deepest: dict[str, list[str]] = {}
    name = ""
    for title, rows in tables.items():
        for row in rows:  # only the first row of a series has its name
            name = f"{title.removeprefix('Table ')} {row[0]}" if row[0] else name
            deepest[name] = [name, row[2], row[4]]
    figures = [(ours_and_papers(row[2]), ours_and_papers(row[4]))
               for rows in tables.values() for row in rows]
    excess = max(ours - papers for (ours, papers), _ in figures)
    close = sum(abs(ours / papers - 1) <= 0.15 for _, (ours, papers) in figures)
    return {"chartier": table(["Table", "Factor", "Complexity"], deepest.values())
            + f"\n\nIn all {len(figures)} rows of the full tables, our factor is at most "
              f"{excess:.2f} above the paper's. In {close}, the complexity is within 15%."}


def chen(bench: Bench) -> Blocks:
    two_levels = [row for row in rows_in(bench.output("chen2015"))
                  if row[1] in ("42²", "44²") and row[2] != "`eigenvector`"]
    solves = rows_in(bench.output("chen2015", "table", "60" if bench.is_trial else "500"))[1:]
    return {"chen-analysis": table(["θ", "Aggregates", "Local μ", "Global μ", "ρ"],
                                   columns(two_levels, 0, 2, 4, 5, 7), labels=2),
            "chen": table(["θ", "`aligned-aggregation`", "Pairwise alone", "`spectral`"],
                          columns(solves, 0, 2, 3, 4))}


def kolev(bench: Bench) -> Blocks:
    rows = rows_in(bench.output("kolev2006", *["7351"] * bench.is_trial))[1:]
    first = {row[0]: row for row in reversed(rows)}  # of the sizes of one experiment
    return {"kolev": table(["Table", "Unknowns", "Complexity", "Iterations"],
                           columns([row for row in rows if row is first[row[0]]], 0, 1, 4, 5))}


def vassilevski(bench: Bench) -> Blocks:
    tables = sections(bench.output("vassilevski2010"))
    default = [[f"default, {name}", *figures]
               for name, *figures in tables["The default of a coarse model"]]
    moments = [[swept[0], swept[1], swept[3], plain[3].split()[0]] for swept, plain
               in zip(tables["Figures 11 and 12"], tables["The same without sweeps"])]
    windows = [row for row in tables["Windows"] if row[0] in (
        "1 × iterated", "exact, tolerance 1e-2", "element form, tolerance 0.1")]
    return {"sets": table(["Space", "Unknowns", "Nonzeros", "L2 error"],
                          columns(tables["Table 1"] + default, 0, 1, 2, 3)),
            "moments": table(["Vectors", "Unknowns", "L2 error", "Without sweeps"], moments),
            "windows": table(["Windows", "Unknowns", "Nonzeros", "L2 error"],
                             columns(windows, 0, 1, 2, 3))}


def fish(bench: Bench) -> Blocks:
    rows = []
    for experiment, parameter, values in (("helmholtz", "kh", ["0.1", "0.5", "2", "20"]),
                                          ("shearband", "ratio", ["0.3", "-0.3"])):
        done = subprocess.run(
            [sys.executable, str(ROOT / "examples/papers/fish1999.py"),
             str(bench.launcher.programs), experiment, *["--large"] * (not bench.is_trial),
             "--solvers", "default", "MUMPS", "--values", *values],
            env=bench.launcher.environment, stdout=subprocess.PIPE, text=True)
        if done.returncode or "no result" in done.stdout:
            raise RaceError(f"fish1999.py failed on {experiment}:\n{done.stdout}")
        rows += [[f"`{experiment}:{parameter}={value}`", *row[1:]]
                 for value, row in zip(values, rows_in(done.stdout)[1:])]
    return {"fish": table(["Problem", "Ours: iterations, time, step", "MUMPS"], rows)}
