"""Exports a clamped beam of quadratic hexahedra from GetFEM as an element file.

Usage: python3 export_getfem.py beam.npz && amge solve beam.npz
"""

import sys

import getfem as gf
import numpy as np

STIFFNESS = "1.5*Div_u*Div_Test_u + 2*Sym(Grad_u):Grad_Test_u"
WEIGHT = "[0, 0, -1].Test_u"

mesh = gf.Mesh("cartesian", np.linspace(0, 4, 13), np.linspace(0, 1, 4), np.linspace(0, 1, 4))
rule = gf.MeshIm(mesh, 4)
space = gf.MeshFem(mesh, 3)
space.set_classical_fem(2)
clamped = np.flatnonzero(space.basic_dof_nodes()[0] < 1e-12)


def assemble(order: int, form: str, on: gf.MeshFem) -> gf.Spmat:
    return gf.asm_generic(rule, order, form, -1, "u", 1, on, np.zeros(on.nbdof()))


def export(path: str) -> None:
    # On a discontinuous space, the assembled matrix is the element matrices along its diagonal.
    broken = gf.MeshFem(mesh, 3)
    broken.set_classical_discontinuous_fem(2)
    blocks = assemble(2, STIFFNESS, broken)
    cells = mesh.cvid()
    block_dofs = broken.basic_dof_from_cvid(cells)[0].reshape(len(cells), -1)
    np.savez(
        path,
        element_dofs=space.basic_dof_from_cvid(cells)[0].reshape(len(cells), -1),
        element_matrices=[blocks.full(dofs, dofs) for dofs in block_dofs],
        rhs=assemble(1, WEIGHT, space),
        dirichlet_dofs=clamped,
    )


if __name__ == "__main__":
    export(sys.argv[1])
