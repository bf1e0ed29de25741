"""Machine parts meshed by Netgen, and NGSolve's element matrices on them."""
from collections.abc import Iterator
from typing import Any

import ngsolve
import numpy as np
from netgen import occ

from .system import Array, System, choose

SUPPORT = "support"  # the boundary that is held: each part's side of least x


def bracket() -> Any:
    """An angle of 2 x 1 x 1.2 with legs 0.4 thick, drilled through the long one."""
    cut_out = occ.Box((0.4, -1, 0.4), (3, 2, 2))
    drill = occ.Cylinder((1.4, 0.5, -0.1), occ.Z, r=0.25, h=0.6)
    return occ.Box((0, 0, 0), (2, 1, 1.2)) - cut_out - drill


def pipe() -> Any:
    outside, bore = (occ.Cylinder((0, 0, 0), occ.X, r=radius, h=2) for radius in (0.5, 0.3))
    return outside - bore


def strip() -> Any:
    """The bracket seen from above."""
    return occ.WorkPlane().Rectangle(2, 1).Circle(1.4, 0.5, 0.25).Reverse().Face()


def corner() -> Any:
    return occ.WorkPlane().Rectangle(1.6, 1.6).Face() - occ.MoveTo(0.7, 0.7).Rectangle(1, 1).Face()


# Parts of one dimension have about the same volume, so that one cell size serves them.
SOLIDS = {"bracket": bracket, "pipe": pipe}
SHEETS = {"strip": strip, "corner": corner}


def mesh_part(shape: str, choices: dict[str, Any], cell_size: float, scale: float) -> Any:
    """`cell_size` is that at scale 1."""
    part = choose("shape", shape, choices)()
    dimension, sides = (2, part.edges) if shape in SHEETS else (3, part.faces)
    sides.Min(occ.X).name = SUPPORT
    geometry = occ.OCCGeometry(part, dim=dimension)
    return ngsolve.Mesh(geometry.GenerateMesh(maxh=cell_size * scale ** (-1 / dimension)))


def element_matrices(space: Any, energy: Any) -> Iterator[tuple[Array, Array]]:
    """Each cell's unknowns and matrix, as System.add takes them."""
    integrator = ngsolve.SymbolicBFI(energy)
    for cell in space.Elements():
        matrix = integrator.CalcElementMatrix(cell.GetFE(), cell.GetTrafo())
        yield np.array([cell.dofs]), matrix.NumPy()[None]


def integrate(space: Any, energy: Any) -> System:
    """Keeps NGSolve's numbering: by component, and within one by vertex, edge, face and cell."""
    system = System(held=~np.fromiter(space.FreeDofs(), dtype=bool))
    for dofs, matrix in element_matrices(space, energy):
        system.add(dofs, matrix)
    return system


def strain_product(u: Any, v: Any) -> Any:
    return ngsolve.InnerProduct(*(ngsolve.Sym(ngsolve.Grad(w)) for w in (u, v)))
