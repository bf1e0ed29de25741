"""Measures the time and memory of `amge info` on each format at two sizes, one ten times the other.

Usage: read_time.py AMGE
Needs GNU time.
"""

import gzip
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


def write_packed(path: Path, n: int) -> None:
    write_market(path, n)
    path.write_bytes(gzip.compress(path.read_bytes(), compresslevel=1))


def write_scipy(path: Path, n: int) -> None:
    with path.open("wb") as file:
        scipy.sparse.save_npz(file, chain(n), compressed=False)


def write_abaqus(path: Path, n: int) -> None:
    entries = zip(*scipy.sparse.find(scipy.sparse.tril(chain(n))))
    with path.open("w") as file:
        file.writelines(f"{i + 1},1, {j + 1},1, {value: .15e}\n" for i, j, value in entries)


def write_table(path: Path, n: int) -> None:
    with path.open("w") as file:
        file.write("x;y;z\n")
        for x, y, z in np.random.default_rng(0).random((n, 3)).tolist():
            file.write(f"{x};{y};{z}\n".replace(".", ","))


def write_mesh(form: str, path: Path, n: int, **options: bool) -> None:
    points = np.random.default_rng(0).random((n + 2, 3))
    tags = {name: [np.ones(n, int)] for name in ("gmsh:physical", "gmsh:geometrical")}
    cells = [("triangle", np.arange(n)[:, None] + np.arange(3))]
    meshio.Mesh(points, cells, cell_data=tags).write(path, form, **options)


WRITERS: dict[str, Callable[[Path, int], None]] = {
    "element file": write_elements,
    "Matrix Market": write_market,
    "Harwell-Boeing": write_boeing,
    "Matrix Market, gzip": write_packed,
    "SciPy": write_scipy,
    "Abaqus matrix": write_abaqus,
    "Gmsh 2.2, ASCII": partial(write_mesh, "gmsh22", binary=False),
    "Gmsh 4.1, binary": partial(write_mesh, "gmsh", binary=True),
    "Exodus II": partial(write_mesh, "exodus"),
    "Abaqus input": partial(write_mesh, "abaqus"),
    "CSV": write_table,
}


def cost(amge: str, path: Path, is_table: bool = False) -> list[float]:
    """Processor seconds and peak megabytes, as the least of two runs.

    A table is read as the load of a tiny problem, which then refuses it for its length.
    """
    arguments = ["solve", path.with_name("tiny"), "--rhs", path] if is_table else ["info", path]
    costs: list[list[float]] = []
    for _ in range(2):
        command = ["/usr/bin/time", "-q", "-f", "%U %S %M", amge, *map(str, arguments)]
        run = subprocess.run(command, check=not is_table, capture_output=True, text=True)
        user, system, kilobytes = map(float, run.stderr.splitlines()[-1].split())
        costs.append([user + system, kilobytes / 1e3])
    return [min(column) for column in zip(*costs)]


def main(amge: str) -> None:
    print("| Format | File, MB | Seconds | Memory, MB |")
    print("|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        write_elements(path.with_name("tiny"), 1)
        start_up = np.array(cost(amge, path.with_name("tiny")))
        for name, write in WRITERS.items():
            sizes = []
            for n in (SMALL, 10 * SMALL):
                write(path, n)
                sizes.append(
                    [path.stat().st_size / 1e6, *cost(amge, path, name == "CSV") - start_up]
                )
            cells = (f"{a:.{d}f} → {b:.{d}f}" for a, b, d in zip(sizes[0], sizes[1], (0, 2, 0)))
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
