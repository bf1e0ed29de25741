"""The default method against its peers, and the README's extract of that."""
import math
from dataclasses import replace

from race.comparison import Entry
from race.problems import FIELD, GALLERY
from race.runs import seconds

from .bench import RULES, Bench, cell, finished
from .pages import Blocks, read_block, rows_in, table

SOLVERS = ["spectral", "cholmod", "amg"]  # in the order in which they run
HEADER = ["Problem", "Unknowns", "Ours", "AMG", "CHOLMOD", "Ratio"]
AMG_LETTERS = {"muelu": "ᴹ", "boomeramg": "ᴮ"}
FIELD_SCALE = 8
DRAW = 1.25  # a ratio within this factor of 1 is within the noise
HEADLINE = {"composite3d": "fibre composite", "shell3d": "thin shell of solid cells",
            "helical3d": "helical anisotropy", "reservoir3d": "layered reservoir",
            "tied": "blocks tied by penalties", "solid": "elastic bracket",
            "mindlin": "Mindlin plate"}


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


def headline() -> str:
    """Comes from the pages, so that it follows either table alone."""
    rows = {row[0]: row for name in ("gallery", "field") for row in rows_in(read_block(name))[1:]}
    ratios = [float(row[HEADER.index("Ratio")]) for row in rows.values()]
    wins, losses = sum(r > DRAW for r in ratios), sum(r < 1 / DRAW for r in ratios)
    extract = [[title, *(text.rstrip("".join(AMG_LETTERS.values())) for text in rows[name][1:5])]
               for name, title in HEADLINE.items()]
    return (f"{table(HEADER[:5], extract)}\n\nAgainst the faster peer, ours wins {wins} of all "
            f"{len(rows)} problems, draws {len(rows) - wins - losses} and loses {losses}.")
