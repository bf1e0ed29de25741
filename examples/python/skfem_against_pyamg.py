"""An elastic cube with stiff balls from scikit-fem, by SciPy's CG with MueLuAMGe and with PyAMG.

Usage: skfem_against_pyamg.py [CELLS_PER_EDGE]
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pyamg
import scipy.sparse.linalg
import skfem
from skfem.helpers import ddot, div, sym_grad

import mueluamge


def elasticity(u: Any, v: Any, w: Any) -> Any:
    return w.mu * (2 * ddot(sym_grad(u), sym_grad(v)) + 1.5 * div(u) * div(v))


def race(name: str, set_up: Callable[[], Any], matrix: Any, load: Any) -> None:
    start = time.perf_counter()
    preconditioner = set_up()
    ready = time.perf_counter()
    steps: list[None] = []
    x, _ = scipy.sparse.linalg.cg(matrix, load, rtol=1e-8, maxiter=2000, M=preconditioner,
                                  callback=lambda _: steps.append(None))
    residual = np.linalg.norm(load - matrix @ x) / np.linalg.norm(load)
    print(f"{name:<24}{len(steps):>10}{ready - start:>11.2f}{time.perf_counter() - ready:>10.2f}"
          f"{residual:>10.0e}", flush=True)


def main() -> None:
    ticks = np.linspace(0, 1, 1 + (int(sys.argv[1]) if len(sys.argv) > 1 else 24))
    mesh = skfem.MeshHex.init_tensor(ticks, ticks, ticks)
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementHex1()), intorder=3)
    centres = mesh.p[:, mesh.t].mean(axis=1)
    mu = np.where(np.linalg.norm(3 * centres % 1 - 0.5, axis=0) < 0.3, 1e5, 1.0)
    pieces = skfem.BilinearForm(elasticity).elemental(basis, mu=mu[:, np.newaxis])
    force = skfem.LinearForm(lambda v, _: v[0]).assemble(basis)
    matrix, load, _, free = skfem.condense(pieces.tocsr(), force,
                                           D=basis.get_dofs(lambda x: x[2] == 0))

    # The elements in the numbering of the condensed matrix, where a fixed unknown is -1.
    number = np.full(basis.N, -1)
    number[free] = np.arange(len(free))
    dofs, matrices = number[basis.element_dofs.T], pieces.tolocal()

    nodes = basis.doflocs.T[free[::3]]
    modes = np.column_stack([*(np.tile(axis, len(nodes)) for axis in np.eye(3)),
                             *(np.cross(axis, nodes).ravel() for axis in np.eye(3))])
    multigrid = {"coarse: automatic": False}  # a small cube would be factored
    print(f"{f'{len(free)} unknowns':<24}iterations  set-up, s  solve, s  residual")
    race("MueLuAMGe, elements", lambda: mueluamge.Preconditioner(
        matrix, mueluamge.Elements(dofs, matrices), options=multigrid), matrix, load)
    race("MueLuAMGe, coordinates", lambda: mueluamge.Preconditioner(
        matrix, coordinates=nodes, options=multigrid), matrix, load)
    race("PyAMG, rigid body modes", lambda: pyamg.smoothed_aggregation_solver(
        matrix.tobsr((3, 3)), modes).aspreconditioner(), matrix, load)


if __name__ == "__main__":
    main()
