"""The race's times as a chart."""
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from .settings import PEERS
from .tables import Comparison, solvers_in

PEER_STYLES = {"muelu": ("#e69f00", "s"), "boomeramg": ("#009e73", "^"), "cholmod": ("#777", "D")}
METHOD_COLOURS = ["#0072b2", "#cc79a7", "#56b4e9", "#d55e00"]


def plot_times(comparisons: dict[str, Comparison], ranks: int, path: Path) -> None:
    """A dot per solver on a logarithmic axis. A hollow arrow marks a run that was cut off."""
    figure = Figure(figsize=(8, 1.6 + 0.33 * len(comparisons)), layout="constrained")
    axes = figure.subplots()
    solvers = solvers_in(comparisons)
    methods = [solver for solver in solvers if solver not in PEERS]
    styles = PEER_STYLES | {method: (METHOD_COLOURS[i % len(METHOD_COLOURS)], "o")
                            for i, method in enumerate(methods)}
    for solver in solvers:
        colour, marker = styles[solver]
        entries = {row: comparison[solver] for row, comparison in enumerate(comparisons.values())
                   if solver in comparison}
        times = {row: entry.seconds for row, entry in entries.items() if entry.finished}
        caps = {row: entry.cap for row, entry in entries.items() if entry.runs[-1].get("capped")}
        axes.plot(list(times.values()), list(times), marker, color=colour, label=solver)
        axes.plot(list(caps.values()), list(caps), ">", color=colour, markerfacecolor="none")
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.set_yticks(range(len(comparisons)), list(comparisons))
    axes.set_ylim(len(comparisons) - 0.5, -0.5)
    axes.set_xlabel(f"set-up plus solve on {ranks} rank{'s' * (ranks > 1)}, in seconds "
                    "(hollow: cut off there)")
    axes.grid(color="#e4e4e4")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(solvers), frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "race"}):
        figure.savefig(path, metadata={"Date": None})
