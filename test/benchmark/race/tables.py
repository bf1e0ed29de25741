"""The results as Markdown."""
from collections.abc import Iterable

from .comparison import Entry
from .runs import is_direct, seconds
from .settings import AMG_PEERS, PEERS

Comparison = dict[str, Entry]  # by solver


def markdown(title: str, header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def counted(ranks: int) -> str:
    return f"{ranks} rank{'s' * (ranks > 1)}"


def by_problem(entries: list[Entry], ranks: int) -> dict[str, Comparison]:
    comparisons: dict[str, Comparison] = {}
    for entry in entries:
        if entry.ranks == ranks:
            comparisons.setdefault(entry.title, {})[entry.solver] = entry
    return comparisons


def solvers_in(comparisons: dict[str, Comparison]) -> list[str]:
    """The program's methods, and then the peers."""
    solvers = dict.fromkeys(solver for entries in comparisons.values() for solver in entries)
    return sorted(solvers, key=lambda solver: PEERS.index(solver) if solver in PEERS else -1)


def time_cell(entry: Entry | None) -> str:
    if entry is None or entry.runs[-1].get("absent"):
        return "-"
    if entry.finished:
        return f"{entry.seconds:.3g} ({entry.median('iterations'):.0f})"
    return f"> {entry.cap:.3g}" if entry.runs[-1].get("capped") else "failed"


def hierarchy_cell(entry: Entry | None) -> str:
    if entry is None or not entry.finished:
        return "-"
    run = entry.runs[0]
    return "direct" if is_direct(run) else f"multigrid, {run['operator_complexity']:.2f}"


def ratio_cell(comparison: Comparison, rivals: list[str]) -> str:
    """The fastest rival's time over that of the first solver, which is ours."""
    ours = next(iter(comparison.values()))
    entries = [comparison[rival] for rival in rivals if rival in comparison]
    times = [entry.seconds for entry in entries if entry.finished]
    caps = [entry.cap for entry in entries if entry.runs[-1].get("capped")]
    if not ours.finished or ours.solver in PEERS or not (times or caps):
        return "-"
    least = min(times + caps)
    return f"{'' if least in times else '> '}{least / ours.seconds:.2f}"


def times_table(comparisons: dict[str, Comparison], ranks: int) -> str:
    solvers = solvers_in(comparisons)
    methods = [solver for solver in solvers if solver not in PEERS]
    ratios = {name: rivals for name, rivals in (("AMG", AMG_PEERS), ("CHOLMOD", ["cholmod"]))
              if set(rivals) & set(solvers)}
    if len(ratios) > 1:
        ratios["fastest peer"] = PEERS
    rows = []
    for problem, comparison in comparisons.items():
        runs = [run for entry in comparison.values() if entry.finished for run in entry.runs]
        rows.append([problem, f"{runs[0]['unknowns']:,}" if runs else "-",
                     *(time_cell(comparison.get(solver)) for solver in solvers),
                     *(hierarchy_cell(comparison.get(method)) for method in methods),
                     *(ratio_cell(comparison, rivals) for rivals in ratios.values()),
                     f"{max(run['relative_residual'] for run in runs):.1e}" if runs else "-"])
    return markdown(f"Set-up plus solve on {counted(ranks)}: seconds (iterations)",
                    ["problem", "unknowns", *solvers,
                     *(f"{method}: kind, complexity" for method in methods),
                     *(f"{name} / ours" for name in ratios), "largest residual"], rows)


def spread_cell(entry: Entry | None) -> str:
    if entry is None or not entry.finished or len(entry.runs) < 2:
        return "-"
    times = [seconds(run) for run in entry.runs]
    return f"{min(times):.3g} to {max(times):.3g}"


def spread_table(comparisons: dict[str, Comparison], ranks: int) -> str:
    solvers = solvers_in(comparisons)
    rows = [[problem, *(spread_cell(comparison.get(solver)) for solver in solvers)]
            for problem, comparison in comparisons.items()]
    if all(cell == "-" for row in rows for cell in row[1:]):
        return ""
    return markdown(f"Fastest and slowest run on {counted(ranks)}: seconds",
                    ["problem", *solvers], rows)


def speedup_table(entries: list[Entry]) -> str:
    serial = {(e.title, e.solver): e.seconds for e in entries if e.finished and e.ranks == 1}
    speedups: dict[str, dict[str, str]] = {}
    for e in entries:
        if e.finished and e.ranks > 1 and (e.title, e.solver) in serial:
            speedup = serial[e.title, e.solver] / e.seconds
            speedups.setdefault(e.title, {})[f"{e.solver} on {e.ranks}"] = f"{speedup:.2f}"
    columns = list(dict.fromkeys(column for row in speedups.values() for column in row))
    rows = [[problem, *(row.get(c, "-") for c in columns)] for problem, row in speedups.items()]
    return markdown("Speed-up over one rank", ["problem", *columns], rows) if rows else ""


def settings_table(entries: list[Entry]) -> str:
    used = {(e.problem, e.solver): e.setting for e in entries if e.setting}
    peers = [peer for peer in PEERS if any(peer == solver for _, solver in used)]
    rows = [[problem, *(used.get((problem, peer), "-") for peer in peers)]
            for problem in dict.fromkeys(problem for problem, _ in used)]
    return markdown("The peers' settings", ["problem", *peers], rows) if rows else ""


def race_tables(entries: list[Entry]) -> str:
    tables = [table(by_problem(entries, ranks), ranks)
              for ranks in sorted({entry.ranks for entry in entries})
              for table in (times_table, spread_table)]
    return "\n".join(filter(None, [*tables, speedup_table(entries), settings_table(entries)]))


def scaling_table(entries: list[Entry]) -> str:
    """Growth is against the first size. Memory is what set-up and solve add to the peak."""
    rows = []
    first: dict[tuple[str, str, int], tuple[float, float]] = {}
    for e in entries:
        row = [e.problem, e.solver, str(e.ranks)]
        if not e.finished:
            rows.append([*row, f"scale {e.scale:g}", time_cell(e), *["-"] * 5])
            continue
        unknowns, memory = e.median("unknowns"), e.median("solver_memory_bytes")
        time, size = e.seconds / unknowns, memory / unknowns
        first_time, first_size = first.setdefault((e.problem, e.solver, e.ranks), (time, size))
        matrix = e.runs[0].get("matrix_bytes")
        rows.append([*row, f"{unknowns:,.0f}", time_cell(e), f"{1e6 * time:.3g}",
                     f"{time / first_time:.2f}", f"{size:,.0f}",
                     f"{size / first_size:.2f}" if first_size else "-",
                     f"{memory / matrix:.2f}" if matrix else "-"])
    return markdown("Time and memory as the problem grows",
                    ["problem", "solver", "ranks", "unknowns", "seconds (iterations)",
                     "µs per unknown", "growth", "bytes per unknown", "growth", "memory / matrix"],
                    rows)
