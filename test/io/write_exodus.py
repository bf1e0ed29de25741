"""Writes small Exodus II meshes, in each form of netCDF and of each type of cell."""

import itertools
import re
import sys
from pathlib import Path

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

# The nodes on each side, as SEACAS' ex_get_side_set_node_list has them, by type and number of axes.
WHOLE = range(1, 10)
TRI = [(1, 2, 4), (2, 3, 5), (3, 1, 6)]
QUAD = [(1, 2, 5), (2, 3, 6), (3, 4, 7), (4, 1, 8)]
TETRA = [(1, 2, 4, 5, 9, 8), (2, 3, 4, 6, 10, 9), (1, 4, 3, 8, 10, 7), (1, 3, 2, 7, 6, 5)]
PYRAMID = [(1, 2, 5, 6, 11, 10), (2, 3, 5, 7, 12, 11), (3, 4, 5, 8, 13, 12), (1, 5, 4, 10, 13, 9)]
WEDGE = [
    (1, 2, 5, 4, 7, 11, 13, 10, 16),
    (2, 3, 6, 5, 8, 12, 14, 11, 17),
    (1, 4, 6, 3, 10, 15, 12, 9, 18),
    (1, 3, 2, 9, 8, 7),
    (4, 5, 6, 13, 14, 15),
]
HEX = [
    (1, 2, 6, 5, 9, 14, 17, 13, 26),
    (2, 3, 7, 6, 10, 15, 18, 14, 25),
    (3, 4, 8, 7, 11, 16, 19, 15, 27),
    (1, 5, 8, 4, 13, 20, 16, 12, 24),
    (1, 4, 3, 2, 12, 11, 10, 9, 22),
    (5, 6, 7, 8, 17, 18, 19, 20, 23),
]
SIDES = [
    ("BAR2 BAR3 TRUSS2 TRUSS3 EDGE2 EDGE3", (1, 2, 3), [(1,), (2,)]),
    ("BEAM2 BEAM3 SHELL2", (2, 3), [WHOLE] * 2),
    ("SHELL3", (2,), [WHOLE] * 2),
    ("TRI3 TRI6", (2,), TRI),
    ("TRI3 TRI6 SHELL3", (3,), [WHOLE] * 2 + TRI),
    ("TRISHELL3 TRISHELL6 SHELL6", (2, 3), [WHOLE] * 2 + TRI),
    ("QUAD4 QUAD8 QUAD9", (2, 3), QUAD),
    ("SHELL4 SHELL8 SHELL9", (2, 3), [WHOLE] * 2 + QUAD),
    ("TETRA4 TETRA10", (3,), TETRA),
    ("PYRAMID5 PYRAMID13 PYRAMID14", (3,), PYRAMID + [(1, 4, 3, 2, 9, 8, 7, 6, 14)]),
    ("WEDGE6 WEDGE15 WEDGE18", (3,), WEDGE),
    ("HEX8 HEX20 HEX27", (3,), HEX),
]
# Side sets of a square of two triangles, which has three coordinates.
FLAT_TRIANGLES = {
    "edges": ([1, 2], [1, 3]),
    "shell": ([1, 2], [3, 5]),
    "first-edge": ([1], [3]),
    "faces": ([1, 2], [1, 1]),
}


def put(file, name, kind, values, *dimensions):
    for dimension, length in zip(dimensions, np.shape(values)):
        if dimension not in file.dimensions:
            file.createDimension(dimension, length)
    file.createVariable(name, kind, dimensions, zlib=file.data_model == "NETCDF4")[:] = values
    return file[name]


def write(path, form):
    with netCDF4.Dataset(path, "w", format=form) as file:
        index = "i8" if form in ("NETCDF4", "NETCDF3_64BIT_DATA") else "i4"

        def put_names(name, count, names):
            letters = np.array(names, "S33").view("S1").reshape(-1, 33)
            put(file, name, "S1", letters, count, "len_name")

        if form == "NETCDF3_CLASSIC":
            put(file, "coord", "f4", np.transpose(POINTS), "num_dim", "num_nodes")
        else:
            file.createDimension("num_dim", 3)
            for axis, values in zip("xyz", np.transpose(POINTS)):
                put(file, "coord" + axis, "f8", values, "num_nodes")
        put(file, "eb_prop1", index, [10, 20, 30, 40, 50], "num_el_blk")  # the last block is empty
        put_names("eb_names", "num_el_blk", ["Steel", "", "", "", ""])
        for k, (kind, nodes) in enumerate(BLOCKS.items(), 1):
            put(
                file, f"connect{k}", index, [nodes], f"num_el_in_blk{k}", f"num_nod_per_el{k}"
            ).elem_type = kind
        put(file, "ss_prop1", index, [1, 2, 3, 4], "num_side_sets")
        put_names("ss_names", "num_side_sets", ["x0", "z0", "y0", ""])
        for k, (cells, sides) in enumerate(SIDE_SETS, 1):
            put(file, f"elem_ss{k}", index, cells, f"num_side_ss{k}")
            put(file, f"side_ss{k}", index, sides, f"num_side_ss{k}")
        put(file, "ns_prop1", index, [1], "num_node_sets")
        put(file, "node_ns1", index, [12, 9], "num_nod_ns1")


def write_cells(path, kind, points, cells, side_sets, node_sets=()):
    """A side set is a list of cells and one of their sides."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        put(file, "coord", "f8", np.transpose(points), "num_dim", "num_nodes")
        put(file, "eb_prop1", "i4", [1], "num_el_blk")
        put(file, "connect1", "i4", cells, "num_el_in_blk1", "num_nod_per_el1").elem_type = kind
        put(file, "ss_prop1", "i4", np.arange(len(side_sets)) + 1, "num_side_sets")
        for k, (members, sides) in enumerate(side_sets, 1):
            put(file, f"elem_ss{k}", "i4", members, f"num_side_ss{k}")
            put(file, f"side_ss{k}", "i4", sides, f"num_side_ss{k}")
        if node_sets:
            put(file, "ns_prop1", "i4", np.arange(len(node_sets)) + 1, "num_node_sets")
        for k, nodes in enumerate(node_sets, 1):
            put(file, f"node_ns{k}", "i4", nodes, f"num_nod_ns{k}")


def write_all_sides(folder):
    """One cell for each type, whose node set k holds the nodes that its side set k must have."""
    folder.mkdir(exist_ok=True)
    for kinds, all_axes, sides in SIDES:
        for kind, axes in itertools.product(kinds.split(), all_axes):
            count = int(re.search(r"\d+", kind)[0])
            points = np.random.default_rng(0).random((count, axes))
            if count >= 20:
                points[12] = (points[0] + points[4]) / 2  # which shows the order of the nodes
            side_sets = [([1], [k + 1]) for k in range(len(sides))]
            node_sets = [[node for node in side if node <= count] for side in sides]
            path = folder / f"{kind}-{axes}.exo"
            write_cells(path, kind, points, [np.arange(count) + 1], side_sets, node_sets)


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    write_all_sides(target / "sides")
    for name, side_set in FLAT_TRIANGLES.items():
        write_cells(target / f"{name}.exo", "TRI3", POINTS[:4], [[1, 2, 3], [1, 3, 4]], [side_set])
    for name in FORMS:
        write(target / f"{name}.exo", name)
