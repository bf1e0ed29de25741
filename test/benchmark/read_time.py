"""Times `amge info` on each format at two sizes, one ten times the other.

Usage: read_time.py AMGE
"""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import meshio
import numpy as np
import scipy.io
import scipy.sparse

SMALL = 200_000


def chain(n: int) -> scipy.sparse.csc_matrix:
    values = np.random.default_rng(0).random(n)
    return scipy.sparse.diags([-values[1:], 2 + values, -values[1:]], [-1, 0, 1], format="csc")


def write_elements(path: Path, n: int) -> None:
    dofs = np.arange(n)[:, None] + np.arange(4)
    with path.open("wb") as file:
        np.savez(file, element_dofs=dofs, element_matrices=np.broadcast_to(np.eye(4), (n, 4, 4)))


def write_market(path: Path, n: int) -> None:
    with path.open("wb") as file:
        scipy.io.mmwrite(file, scipy.sparse.tril(chain(n)), symmetry="symmetric")


def write_boeing(path: Path, n: int) -> None:
    scipy.io.hb_write(str(path), chain(n))


def write_mesh(form: str, binary: bool, path: Path, n: int) -> None:
    points = np.random.default_rng(0).random((n + 2, 3))
    tags = {name: [np.ones(n, int)] for name in ("gmsh:physical", "gmsh:geometrical")}
    cells = [("triangle", np.arange(n)[:, None] + np.arange(3))]
    meshio.Mesh(points, cells, cell_data=tags).write(path, form, binary=binary)


WRITERS: dict[str, Callable[[Path, int], None]] = {
    "element file": write_elements,
    "Matrix Market": write_market,
    "Harwell-Boeing": write_boeing,
    "Gmsh 2.2, ASCII": partial(write_mesh, "gmsh22", False),
    "Gmsh 4.1, binary": partial(write_mesh, "gmsh", True),
}


def processor_seconds(amge: str, path: Path) -> float:
    """The least of three runs."""
    times = []
    for _ in range(3):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([amge, "info", path], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def main(amge: str) -> None:
    print("| Format | MB | Seconds | MB at ten times the size | Seconds | Ratio |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        write_elements(path, 1)
        start_up = processor_seconds(amge, path)
        for name, write in WRITERS.items():
            row, seconds = f"| {name} |", []
            for n in (SMALL, 10 * SMALL):
                write(path, n)
                seconds.append(processor_seconds(amge, path) - start_up)
                row += f" {path.stat().st_size / 1e6:.0f} | {seconds[-1]:.2f} |"
            print(f"{row} {seconds[1] / seconds[0]:.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
