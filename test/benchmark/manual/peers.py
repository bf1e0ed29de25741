"""The default method against its peers, and the README's extract of that."""
import math
from dataclasses import replace

from race.comparison import Entry
from race.problems import FIELD, GALLERY
from race.runs import seconds

from .bench import RULES, Bench, cell, finished
from .pages import Blocks, Rows, read_block, rows_in, table

SOLVERS = ["spectral", "cholmod", "amg"]  # in the order in which they run
HEADER = ["Problem", "Unknowns", "Ours", "AMG", "CHOLMOD", "Ratio"]
AMG_LETTERS = {"muelu": "ᴹ", "boomeramg": "ᴮ", "gamg": "ᴳ"}
FIELD_SCALE = 8
DRAW = 1.25  # a ratio within this factor of 1 is within the noise
# The README lists these, and of the others that many with the highest and with the lowest ratios.
COMMON, BEST, WORST = ("poisson3d", "tet-diffusion", "tet-elasticity"), 3, 4
TITLES = {
    "poisson3d": "Poisson on a grid", "elasticity3d": "elastic cube", "cubic3d": "cubic elements",
    "contrast3d": "jumping coefficients", "reservoir3d": "layered reservoir",
    "rotated2d": "rotated anisotropy in 2D", "helical3d": "helical anisotropy",
    "shell3d": "thin shell of solid cells", "composite3d": "fibre composite", "rubber3d": "rubber",
    "tet-diffusion": "diffusion on tetrahedra", "tet-elasticity": "elasticity on tetrahedra",
    "shell-thick": "thick shell", "shell-thin": "thin shell", "mindlin": "Mindlin plate",
    "frame": "frame of beams", "solid": "quadratic elasticity",
    "solid-0.49": "quadratic elasticity, ν = 0.49",
    "solid-0.4999": "quadratic elasticity, ν = 0.4999", "boundary-layer": "boundary layer",
    "discontinuous": "discontinuous Galerkin", "tied": "blocks tied by penalties",
    "maxwell2d": "edge elements in 2D", "maxwell": "edge elements", "eddy": "eddy currents",
    "grad-div": "face elements"}


def ratio(entries: list[Entry]) -> float:
    """The faster peer's time over ours."""
    ours, *peers = entries
    fastest = min((peer.seconds for peer in peers if peer.finished), default=math.inf)
    return fastest / finished(ours).seconds


def row(entries: list[Entry]) -> list[str]:
    ours, cholmod, amg = entries
    return [ours.problem, f"{finished(ours).runs[0]['unknowns']:,}", cell(ours),
            cell(amg) + AMG_LETTERS[amg.solver] * amg.finished, cell(cholmod),
            f"{ratio(entries):.2f}"]


def footnote(races: list[list[Entry]]) -> str:
    entries = [entry for race in races for entry in race if entry.finished]
    spread = max(max(map(seconds, e.runs)) / min(map(seconds, e.runs)) for e in entries)
    worst = max(entries, key=lambda entry: entry.median("relative_residual"))
    return (f"Repeated runs differed by up to {spread - 1:.0%}. The largest true residual was "
            f"{worst.median('relative_residual'):.1e}, on {worst.problem}.")


def gallery(bench: Bench) -> Blocks:
    races = [bench.race(bench.problem(name), SOLVERS) for name in GALLERY]
    races.sort(key=ratio, reverse=True)
    bench.defaults |= {race[0].problem: race[0] for race in races}
    return {"gallery": f"{table(HEADER, map(row, races))}\n\n{footnote(races)}"}


def field(bench: Bench) -> Blocks:
    rules = replace(RULES, cutoff=1)
    races = [bench.race(bench.problem(name, FIELD_SCALE), SOLVERS, rules) for name in FIELD]
    races.sort(key=ratio, reverse=True)
    rows = [[*row(race), f"{ratio(bench.race(bench.problem(race[0].problem), SOLVERS, rules)):.2f}"]
            for race in races]
    return {"field": f"{table([*HEADER, 'At scale 1'], rows)}\n\n{footnote(races)}"}


def extract(rows: Rows) -> str:
    """The ratios choose the rows, so that no change of the figures can hide a loss."""
    ratios = {row[0]: float(row[HEADER.index("Ratio")]) for row in rows}
    rows = sorted(rows, key=lambda row: -ratios[row[0]])
    others = [row[0] for row in rows if row[0] not in COMMON]
    chosen = {*COMMON, *others[:BEST], *others[-WORST:]}
    lines = [[TITLES[name] + "*" * (name in GALLERY), *figures[:len(HEADER) - 1]]
             for name, *figures in rows if name in chosen]
    lines = [[text.rstrip("".join(AMG_LETTERS.values())) for text in line] for line in lines]
    wins = sum(r > DRAW for r in ratios.values())
    losses = sum(r < 1 / DRAW for r in ratios.values())
    return (f"{table(HEADER, lines)}\n\nThe ratio is the faster peer's time over ours: below 1, "
            f"we are slower. Of all {len(rows)} problems, ours wins {wins}, draws "
            f"{len(rows) - wins - losses} and loses {losses}. Shown are the commonest easy ones "
            f"and, of the rest, our best {BEST} and worst {WORST}. Starred problems are our own, "
            "and the others from other codes.")


def headline() -> str:
    """Comes from the pages, so that it follows either table alone."""
    return extract([row for name in ("gallery", "field") for row in rows_in(read_block(name))[1:]])
