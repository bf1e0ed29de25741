"""The race's times, and the sweeps' iterations, as charts."""
import math
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from .settings import PEERS
from .tables import Comparison, solvers_in

PEER_STYLES = {"muelu": ("#e69f00", "s"), "boomeramg": ("#009e73", "^"), "gamg": ("#882255", "v"),
               "cholmod": ("#777", "D")}
METHOD_COLOURS = ["#0072b2", "#cc79a7", "#56b4e9", "#d55e00"]
GRID_COLOUR = "#e4e4e4"
PANELS_IN_A_ROW = 4
SOLVER_TITLES = {"muelu": "MueLu", "boomeramg": "BoomerAMG", "gamg": "GAMG"}


@dataclass(frozen=True)
class Panel:
    title: str
    parameter: str
    values: list[str]
    iterations: dict[str, list[int | None]]  # by solver; None where it did not converge


def styles_of(solvers: list[str]) -> dict[str, tuple[str, str]]:
    """A colour and a marker for each."""
    methods = [solver for solver in solvers if solver not in PEERS]
    return PEER_STYLES | {method: (METHOD_COLOURS[i % len(METHOD_COLOURS)], "o")
                          for i, method in enumerate(methods)}


def save(figure: Figure, path: Path) -> None:
    """The same figures give the same file."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "race"}):
        figure.savefig(path, metadata={"Date": None})


def plot_times(comparisons: dict[str, Comparison], ranks: int, path: Path) -> None:
    """A dot per solver on a logarithmic axis. A hollow arrow marks a run that was cut off."""
    figure = Figure(figsize=(8, 1.6 + 0.33 * len(comparisons)), layout="constrained")
    axes = figure.subplots()
    solvers = solvers_in(comparisons)
    styles = styles_of(solvers)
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
    axes.grid(color=GRID_COLOUR)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(solvers), frameon=False)
    save(figure, path)


def draw_panel(axes: Axes, panel: Panel, cap: int) -> None:
    styles = styles_of(list(panel.iterations))
    for index, (solver, counts) in enumerate(panel.iterations.items()):
        colour, marker = styles[solver]
        axes.plot([math.nan if count is None else count for count in counts], marker=marker,
                  color=colour, label=SOLVER_TITLES.get(solver, solver))
        aside = 0.04 * len(counts) * (index - (len(panel.iterations) - 1) / 2)
        misses = [place + aside for place, count in enumerate(counts) if count is None]
        axes.plot(misses, [1.4 * cap] * len(misses), marker, color=colour, markerfacecolor="none")
    axes.axhline(cap, color="#777", linestyle="--", linewidth=0.8)
    axes.set_yscale("log")
    axes.minorticks_off()
    axes.set_yticks([10, 30, 100, cap])
    axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.set_xticks(range(len(panel.values)), panel.values)
    axes.set_xlim(-0.35, len(panel.values) - 0.65)
    axes.set_xlabel(panel.parameter)
    axes.set_title(panel.title, fontsize="medium")
    axes.grid(color=GRID_COLOUR)


def plot_iterations(panels: list[Panel], cap: int, path: Path) -> None:
    """Values are evenly spaced. A hollow mark above the cap is a run that did not converge."""
    rows = math.ceil((len(panels) + 1) / PANELS_IN_A_ROW)  # the legend takes a place too
    figure = Figure(figsize=(9.6, 2.5 * rows), layout="constrained")
    places = figure.subplots(rows, PANELS_IN_A_ROW, sharey=True).ravel()
    for axes, panel in zip(places, panels):
        draw_panel(axes, panel, cap)
    for axes in places[::PANELS_IN_A_ROW]:
        axes.set_ylabel("iterations")
    for axes in places[len(panels):]:
        axes.set_axis_off()
    places[0].set_ylim(top=2 * cap)
    places[len(panels)].legend(*places[0].get_legend_handles_labels(), loc="center", frameon=False,
                               title="hollow: not converged")
    save(figure, path)
