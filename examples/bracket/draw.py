"""Draws the tutorial's pictures from the files that amge wrote.

Usage: python3 draw.py SOLUTION.vtu HIERARCHY.vtu FOLDER
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

Indices = NDArray[np.int64]
Reals = NDArray[np.float64]

# The faces of a quadratic tetrahedron, each as three corners and then three midpoints.
FACES = [[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [0, 2, 3, 6, 9, 7], [1, 2, 3, 5, 9, 8]]
QUARTERS = [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]
# The picture's right and up, and the direction towards the viewer.
VIEW = np.array([[0.707, 0.707, 0], [-0.406, 0.406, 0.819], [0.579, -0.579, 0.574]])


def surface(mesh: meshio.Mesh) -> tuple[Indices, Indices]:
    """The triangles on the surface, and the cell of each."""
    faces = mesh.cells_dict["tetra10"][:, FACES].reshape(-1, 6)
    corners = np.sort(faces[:, :3])
    _, first, count = np.unique(corners, axis=0, return_index=True, return_counts=True)
    outer = first[count == 1]
    return faces[outer][:, QUARTERS].reshape(-1, 3), np.repeat(outer // len(FACES), len(QUARTERS))


def draw(axes: Axes, title: str, corners: Reals, values: Reals, colours: str) -> None:
    seen = corners @ VIEW.T
    order = np.argsort(seen[:, :, 2].mean(axis=1))
    polygons = PolyCollection(seen[order, :, :2], array=values[order], cmap=colours)
    polygons.set(edgecolor=(0, 0, 0, 0.25), linewidth=0.2)
    axes.add_collection(polygons)
    axes.set(title=title, aspect="equal")
    axes.autoscale()
    axes.axis("off")
    if colours == "viridis":
        plt.colorbar(polygons, ax=axes, shrink=0.7)


def draw_solution(mesh: meshio.Mesh, path: Path) -> None:
    triangles, cells = surface(mesh)
    displacement = mesh.point_data["solution"]
    size = np.linalg.norm(displacement, axis=1)
    factor = round(15 / size.max())
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
    groups = mesh.cell_data["group"][0][cells]
    draw(left, "steel and rubber", mesh.points[triangles], -groups, "Set2")
    moved = (mesh.points + factor * displacement)[triangles]
    title = f"displacement in mm, drawn {factor} times as large"
    draw(right, title, moved, size[triangles].mean(axis=1), "viridis")
    figure.savefig(path, dpi=90)


def draw_hierarchy(mesh: meshio.Mesh, path: Path) -> None:
    triangles, _ = surface(mesh)
    corners = mesh.points[triangles]
    figure, axes = plt.subplots(2, 2, figsize=(10, 7), layout="constrained")
    names = ["agglomerate 0", "agglomerate 1", "modes 0", list(mesh.point_data)[-1]]
    for panel, name in zip(axes.flat, names):
        field = mesh.point_data.get(name, np.zeros(len(mesh.points)))
        values = (np.linalg.norm(field, axis=1) if field.ndim == 2 else field)[triangles]
        if name.startswith("agglomerate"):
            ranks = np.unique(np.median(values, axis=1), return_inverse=True)[1]
            draw(panel, name, corners, ranks * 7 % 20, "tab20")
        else:
            draw(panel, name, corners, np.median(values, axis=1), "viridis")
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    draw_solution(meshio.read(sys.argv[1]), Path(sys.argv[3]) / "bracket-solution.png")
    draw_hierarchy(meshio.read(sys.argv[2]), Path(sys.argv[3]) / "bracket-hierarchy.png")
