"""Writes a small Exodus II mesh in each form of netCDF, for the tests of its reader."""

import sys
from pathlib import Path

import meshio
import netCDF4
import numpy as np

FORMS = (
    "NETCDF3_CLASSIC",
    "NETCDF3_64BIT_OFFSET",
    "NETCDF3_64BIT_DATA",
    "NETCDF4_CLASSIC",
    "NETCDF4",
)

# A unit brick with a pyramid on its top, and a wedge and a tetrahedron at its side x = 1.
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
POINTS = [(x, y, z) for z in (0, 1) for x, y in SQUARE] + [
    (0.5, 0.5, 2),
    (2, 0, 0),
    (2, 0, 1),
    (1, 0, -1),
]
BLOCKS = {
    "HEX8": [1, 2, 3, 4, 5, 6, 7, 8],
    "pyramid": [5, 6, 7, 8, 9],
    "WEDGE6": [2, 10, 3, 6, 11, 7],
    "TETRA": [2, 3, 10, 12],
}
# The elements and sides that lie in the plane x = 0, z = 0 or y = 0, and one that slopes.
SIDE_SETS = [([1], [4]), ([1, 3], [5, 4]), ([1, 3, 4], [1, 1, 3]), ([2], [1])]


def write(path, form):
    with netCDF4.Dataset(path, "w", format=form) as file:
        index = "i8" if form in ("NETCDF4", "NETCDF3_64BIT_DATA") else "i4"

        def put(name, kind, values, *dimensions):
            for dimension, length in zip(dimensions, np.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            file.createVariable(name, kind, dimensions, zlib=form == "NETCDF4")[:] = values
            return file[name]

        def put_names(name, count, names):
            put(name, "S1", np.array(names, "S33").view("S1").reshape(-1, 33), count, "len_name")

        if form == "NETCDF3_CLASSIC":
            put("coord", "f4", np.transpose(POINTS), "num_dim", "num_nodes")
        else:
            file.createDimension("num_dim", 3)
            for axis, values in zip("xyz", np.transpose(POINTS)):
                put("coord" + axis, "f8", values, "num_nodes")
        put("eb_prop1", index, [10, 20, 30, 40, 50], "num_el_blk")  # the last block is empty
        put_names("eb_names", "num_el_blk", ["Steel", "", "", "", ""])
        for k, (kind, nodes) in enumerate(BLOCKS.items(), 1):
            put(
                f"connect{k}", index, [nodes], f"num_el_in_blk{k}", f"num_nod_per_el{k}"
            ).elem_type = kind
        put("ss_prop1", index, [1, 2, 3, 4], "num_side_sets")
        put_names("ss_names", "num_side_sets", ["x0", "z0", "y0", ""])
        for k, (cells, sides) in enumerate(SIDE_SETS, 1):
            put(f"elem_ss{k}", index, cells, f"num_side_ss{k}")
            put(f"side_ss{k}", index, sides, f"num_side_ss{k}")
        put("ns_prop1", index, [1], "num_node_sets")
        put("node_ns1", index, [12, 9], "num_nod_ns1")


def write_triangle(path, sides):
    meshio.Mesh(np.array(POINTS[:3], float), [("triangle", [[0, 1, 2]])]).write(path)
    with netCDF4.Dataset(path, "a") as file:
        for dimension, length in (("num_side_sets", 1), ("num_side_ss1", len(sides))):
            file.createDimension(dimension, length)
        file.createVariable("ss_prop1", "i4", "num_side_sets")[:] = 7
        file.createVariable("elem_ss1", "i4", "num_side_ss1")[:] = [1] * len(sides)
        file.createVariable("side_ss1", "i4", "num_side_ss1")[:] = sides


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    write_triangle(target / "edges.exo", [1, 3])
    write_triangle(target / "shell.exo", [3, 5])
    for name in FORMS:
        write(target / f"{name}.exo", name)
