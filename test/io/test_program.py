"""Runs amge on piped and hand-made files, and checks its VTK cells against VTK's reference cells.

Usage: test_program.py AMGE MPIEXEC
"""

import gzip
import io
import subprocess
import sys
import unittest
from xml.etree import ElementTree

import meshio
import netCDF4
import numpy as np
import scipy.sparse

from test_files import AMGE, DATA, ProgramTest, laplacian

# Where VTK 9.3 has the nodes of each cell type, in sixths of x, y and z.
TRIANGLE, SQUARE = "000 600 060 ", "000 600 660 060 "
TETRAHEDRON, PRISM, CUBE = TRIANGLE + "006 ", TRIANGLE + "006 606 066 ", SQUARE + "006 606 666 066 "
PRISM18 = PRISM + "300 330 030 306 336 036 003 603 063 303 333 033"
CUBE27 = CUBE + "300 630 360 030 306 636 366 036 003 603 663 063 033 633 303 363 330 336 333"
PYRAMID13 = SQUARE + "006 300 630 360 030 003 303 333 033"  # with its apex above a corner
VTK_NODES = {
    10: TETRAHEDRON,
    24: TETRAHEDRON + "300 330 030 003 303 033",
    71: TETRAHEDRON + "200 400 420 240 040 020 002 004 402 204 042 024 202 222 022 220",
    12: CUBE,
    25: CUBE27,
    29: CUBE27,
    # In files of a version below 2.1, as ours are, the last two vertical edges trade places.
    72: CUBE + "200 400 620 640 260 460 020 040 206 406 626 646 266 466 026 046 002 004 602 604 "
    "062 064 662 664 022 042 024 044 622 642 624 644 202 402 204 404 262 462 264 464 220 420 240 "
    "440 226 426 246 446 222 422 242 442 224 424 244 444",
    13: PRISM,
    26: PRISM18,
    32: PRISM18,
    73: PRISM + "200 400 420 240 040 020 206 406 426 246 046 026 002 004 602 604 062 064 220 226 "
    "202 402 204 404 422 242 424 244 042 022 044 024 222 224",
    14: PYRAMID13,
    27: PYRAMID13,
}
NEGATIVE_VOLUME = (13, 26)  # VTK measures these reference cells as inside out


class Results(ProgramTest):
    def test_vtk_cells_are_affine_images_of_vtks_own_with_a_positive_volume(self):
        seen = set()
        for mesh in DATA.glob("shapes*.msh"):
            self.amge(
                "solve", mesh, "--physics", "diffusion", "--fix", "left", "--solution", "u.vtu"
            )
            tree = ElementTree.parse(self.folder / "u.vtu")
            arrays = {
                one.get("Name"): np.array(one.text.split(), float) for one in tree.iter("DataArray")
            }
            corners = arrays["points"].reshape(-1, 3)[arrays["connectivity"].astype(int)]
            for kind, points in zip(
                arrays["types"], np.split(corners, arrays["offsets"].astype(int))
            ):
                nodes = [[*map(int, node), 1] for node in VTK_NODES[kind].split()[: len(points)]]
                affine = np.linalg.lstsq(nodes, points, rcond=None)[0]
                np.testing.assert_allclose(nodes @ affine, points, atol=1e-8, err_msg=str(kind))
                self.assertEqual(np.linalg.det(affine[:3]) < 0, kind in NEGATIVE_VOLUME, kind)
                seen.add(kind)
        self.assertEqual(seen, set(VTK_NODES))

    def test_meshes_that_meshio_converts_give_the_exact_solution_in_exodus(self):
        source = meshio.read(DATA / "solid2.msh")
        for kind, name in [("hexahedron27", "a.exo"), ("tetra10", "a.exo"), ("tetra10", "a.inp")]:
            used, cells = np.unique(source.cells_dict[kind], return_inverse=True)
            points = source.points[used]
            z = points[:, 2]
            ends = {
                "Low": np.flatnonzero(z < z.min() + 1e-9),
                "High": np.flatnonzero(z > z.max() - 1e-9),
            }
            cells = [(kind, cells.reshape(len(source.cells_dict[kind]), -1))]
            meshio.Mesh(points, cells, point_sets=ends).write(self.folder / name)
            model = ["--physics", "diffusion", "--fix", "low", "--fix", "high:u=1"]
            self.amge("solve", name, *model, "--solution", "u.e", ranks=2)
            with netCDF4.Dataset(self.folder / "u.e") as result:
                np.testing.assert_allclose(
                    result["vals_nod_var1"][0], (z - z.min()) / np.ptp(z), atol=1e-6
                )


class Inputs(ProgramTest):
    def test_a_packed_matrix_comes_through_a_pipe_and_its_load_from_a_spreadsheet(self):
        archive = io.BytesIO()
        scipy.sparse.save_npz(archive, laplacian(200), compressed=False)
        load = np.random.default_rng(0).normal(size=200**2)
        rows = "".join(f"{value:.17g}\r\n".replace(".", ",") for value in load)
        (self.folder / "b.csv").write_text("Wärme\r\n" + rows, encoding="utf-8-sig")
        command = [AMGE, "solve", "-", "--rhs", "b.csv", "--solution", "u.npy"]
        packed = gzip.compress(archive.getvalue(), compresslevel=0)
        subprocess.run(command, input=packed, cwd=self.folder, check=True, capture_output=True)
        np.testing.assert_allclose(laplacian(200) @ np.load(self.folder / "u.npy"), load, atol=1e-5)

    def test_a_load_may_have_a_row_for_each_node(self):
        load = np.random.default_rng(0).normal(size=(45, 2))
        np.savetxt(self.folder / "b.txt", np.c_[np.arange(45), load], header="node fx fy")
        np.save(self.folder / "b.npy", load.ravel())
        for name in ("b.txt", "b.npy"):
            model = ["--physics", "elasticity", "--fix", "left", "--rhs", name]
            self.amge("solve", DATA / "square2.msh", *model, "--solution", f"{name}.npy")
        np.testing.assert_array_equal(*map(np.load, self.folder.glob("b.???.npy")))

    def test_values_at_fixed_unknowns_get_a_note(self):
        spring = {"element_dofs": [[0, 1]], "element_matrices": [[[1, -1], [-1, 1]]]}
        np.savez(self.folder / "a.npz", **spring, dirichlet_dofs=[0], rhs=[20, 1])
        np.save(self.folder / "b.npy", [0, 1])
        self.assertIn("not zero at 1 fixed unknowns", self.amge("solve", "a.npz", ranks=2))
        self.assertNotIn("Note", self.amge("solve", "a.npz", "--rhs", "b.npy"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
