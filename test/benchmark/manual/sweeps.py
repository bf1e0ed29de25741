"""How the iterations of our multigrid and of the AMG peers follow a parameter of the problem."""
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from field import HINTS
from race.generation import write_problem
from race.problems import Problem
from race.runs import TOLERANCE, Json, RaceError, is_direct
from race.settings import AMG_PEERS

from .bench import ONCE, Bench
from .pages import ROOT, Blocks

PICTURE = ROOT / "docs/pictures/sweeps.svg"
MAX_ITERATIONS = 300
# By our variant of the race: what is kept from it. The peers get the whole file.
WITHHELD = {"multigrid": HINTS, "no-elements": ("nullspace",)}


@dataclass(frozen=True)
class Sweep:
    problem: str
    title: str
    parameter: str
    label: str
    values: tuple[float, ...]
    raced_like: str  # the nearest problem of the race, whose settings the peers take
    tolerance: float = TOLERANCE
    scale: float = 0.6
    variants: tuple[str, ...] = ("multigrid",)  # each has its own panel


SWEEPS = [
    Sweep("pad", "Bonded rubber pad", "poisson", "Poisson ratio", (0.3, 0.49, 0.499, 0.4999),
          "rubber3d"),
    Sweep("core", "Nearly incompressible core", "diameter", "diameter / side", (0.3, 0.6, 0.9),
          "rubber3d"),
    Sweep("elastic-layer", "Elastic boundary layer", "aspect", "aspect ratio",
          (1e1, 1e2, 1e4, 1e6), "shell3d"),
    Sweep("laminate", "Laminate of thin plies", "contrast", "contrast", (1e0, 1e2, 1e4, 1e6),
          "composite3d"),
    Sweep("plate", "Mindlin plate", "thickness", "thickness", (1e-1, 1e-2, 1e-3, 3e-4),
          "shell-thin"),
    Sweep("ribs", "Shell with ribs", "thickness", "thickness", (1e-2, 1e-3, 1e-4), "shell-thin"),
    Sweep("foam", "Voxel foam", "pores", "stiffness of the pores", (1e-1, 1e-3, 1e-5, 1e-8),
          "composite3d"),
    Sweep("splines", "B-spline elasticity", "degree", "degree", (1, 2, 3), "elasticity3d", scale=1),
    Sweep("tied", "Penalty ties", "stiffness", "stiffness of the ties", (1e0, 1e3, 1e6, 1e9),
          "tied", tolerance=1e-5, variants=("multigrid", "no-elements")),
]


def measure(bench: Bench, sweep: Sweep, value: float) -> dict[str, Json]:
    """One run of each solver. The files are not cached, since together they take gigabytes."""
    from numpy import load  # as with Matplotlib, the other tables do without

    from field.system import save

    print(f"{sweep.title}, {sweep.label} {value:g}, raced like {sweep.raced_like}:", flush=True)
    launcher = replace(bench.launcher, tolerance=sweep.tolerance, max_iterations=MAX_ITERATIONS)
    with tempfile.TemporaryDirectory() as folder:
        whole, ours = Path(folder, f"{sweep.raced_like}.npz"), Path(folder, "ours.npz")

        def run(solver: str, path: Path) -> Json:
            """Each has a race of its own, so that no peer's time cuts off the other."""
            return bench.race(Problem(str(path)), [solver], ONCE, launcher)[0].runs[0]

        write_problem(sweep.problem, bench.scale(sweep.scale), whole, bench.cache,
                      f"{sweep.parameter}={value}")
        runs = {peer: run(peer, whole) for peer in AMG_PEERS}
        if any(peer.get("iterations", 0) > MAX_ITERATIONS for peer in runs.values()):
            raise RaceError("amge_peers ignores the tolerance and the cap on iterations")
        with load(whole) as arrays:
            for variant in sweep.variants:
                save(ours, arrays, WITHHELD[variant])
                runs[variant] = run(variant, ours)
    return runs


def iterations(run: Json) -> int | None:
    """None unless the multigrid converged by itself."""
    had_help = run.get("rescue") or "levels" in run and is_direct(run)
    return int(run["iterations"]) if run.get("converged") and not had_help else None


def method(sizes: list[int]) -> str:
    others = "".join(f" ({sweep.title.lower()}: {short(sweep.tolerance)})" for sweep in SWEEPS
                     if sweep.tolerance != TOLERANCE)
    return (f"Iterations to {short(TOLERANCE)}{others} on {min(sizes):,} to {max(sizes):,} "
            "unknowns, ours with `coarse: automatic=false`; the peers get the null space, the "
            "coordinates and the setting recorded for the race's nearest problem. A hollow mark "
            f"above the dashed line is a run that broke down or missed {MAX_ITERATIONS} "
            "iterations, or one of ours that needed a rescue.")


def short(number: float) -> str:
    """As the manual writes it: 0.4999, 100, 3e-4, 1e6."""
    if 0.01 <= number < 1000:
        return f"{number:g}"
    mantissa, exponent = f"{number:e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def sweeps(bench: Bench) -> Blocks:
    from race.plot import Panel, plot_iterations  # only this needs Matplotlib

    panels, sizes = [], []
    for sweep in SWEEPS:
        points = [measure(bench, sweep, value) for value in sweep.values]
        sizes += [point[AMG_PEERS[0]]["unknowns"] for point in points]
        for variant in sweep.variants:
            solvers = {peer: peer for peer in AMG_PEERS} | {"ours": variant}
            panels.append(Panel(sweep.title + ", no elements" * (variant == "no-elements"),
                                sweep.label, [short(value) for value in sweep.values],
                                {name: [iterations(point[solver]) for point in points]
                                 for name, solver in solvers.items()}))
    with tempfile.TemporaryDirectory() as folder:
        plot_iterations(panels, MAX_ITERATIONS,
                        Path(folder, PICTURE.name) if bench.is_trial else PICTURE)
    return {"sweeps": f"![Iterations along {len(panels)} sweeps of a parameter]"
                      f"(../pictures/{PICTURE.name})\n\n{method(sizes)}"}
