"""Writes small problems in every form that NumPy and SciPy give them, for the readers' tests."""

import gzip
import io
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import scipy.sparse

DOFS = np.array([[0, 1, 2], [2, 3, 1]])
MATRICES = np.array([[[4, -1, -2], [-1, 5, -3], [-2, -3, 6]]]) * np.array([1.0, 2.0])[:, None, None]
PLAIN = {
    "element_dofs": DOFS,
    "element_matrices": MATRICES,
    "rhs": np.arange(8.0).reshape(4, 2),
    "dirichlet_dofs": np.array([3]),
    "coordinates": np.array([[0.0, 1.0], [2.0, 3.0]]),
}


def npy_bytes(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version=version)
    return stream.getvalue()


def write_zip(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            with archive.open(name + ".npy", "w", force_zip64=True) as member:
                member.write(data)


def retyped(index, real):
    return {k: v.astype(index if v.dtype.kind == "i" else real) for k, v in PLAIN.items()}


def write_good(folder):
    forms = {
        "plain": PLAIN,
        "fortran": {k: np.asfortranarray(v) for k, v in PLAIN.items()},
        "big-endian": retyped(">i8", ">f8"),
        "32-bit": retyped("i4", "f4"),
        "16-bit": retyped(">i2", ">f2"),
        "unsigned": retyped("u4", "f8"),
        "widest": retyped("u8", np.longdouble),
        "bytes": retyped("u1", "i1"),
        "real-indices": retyped("f8", "f8"),
        "scalar-fixed": PLAIN | {"dirichlet_dofs": 3, "comment": "ignored"},
        "mask": PLAIN | {"dirichlet_dofs": [0, 0, 0, 1]},
        "offsets": PLAIN
        | {
            "element_dofs": DOFS.ravel(),
            "element_matrices": MATRICES.ravel(),
            "element_offsets": [0, 3, 6],
        },
        "padded": PLAIN
        | {
            "element_dofs": np.pad(DOFS, ((0, 0), (0, 1)), constant_values=-1),
            "element_matrices": np.pad(MATRICES, ((0, 0), (0, 1), (0, 1)), constant_values=np.nan),
        },
    }
    for name, arrays in forms.items():
        np.savez(folder / f"good-{name}.npz", **arrays)
    np.savez_compressed(folder / "good-compressed.npz", **PLAIN)
    zipfile.ZIP64_LIMIT = 0  # also gives the central directory its 64-bit form
    for version in (1, 2, 3):
        members = {k: npy_bytes(v, (version, 0)) for k, v in PLAIN.items()}
        write_zip(folder / f"good-zip64-version{version}.npz", members)
    np.save(folder / "table.npy", np.asfortranarray(PLAIN["rhs"]).astype(">f4"))
    for name in ("plain", "fortran", "16-bit"):
        (folder / f"{name}.arrays").write_bytes(b"".join(map(npy_bytes, forms[name].values())))
    flat = forms["offsets"] | {"nullspace": np.ones((4, 1))}
    (folder / "offsets.arrays").write_bytes(b"".join(npy_bytes(np.array(v)) for v in flat.values()))


def write_bad(folder):
    changes = {
        "pickled": {"element_matrices": np.array([np.eye(2), np.eye(3)[0].tolist()], dtype=object)},
        "complex": {"element_dofs": DOFS + 1j},
        "hermitian": {"element_matrices": MATRICES + 1j * (np.triu(MATRICES) - np.tril(MATRICES))},
        "triangle": {"element_matrices": np.triu(MATRICES)},
        "nan": {"element_matrices": MATRICES * np.nan},
        "shape": {"element_matrices": MATRICES[:, :2, :2]},
        "from-one": {"element_dofs": DOFS + 1},
        "huge-index": {"element_dofs": np.where(DOFS == 3, 10**12, DOFS), "dirichlet_dofs": []},
        "mask": {"dirichlet_dofs": np.arange(4) == 3},
        "fixed": {"dirichlet_dofs": [9]},
        "rhs": {"rhs": np.ones(5)},
        "offsets": {"element_offsets": [0, 7]},
    }
    for name, change in changes.items():
        np.savez(folder / f"bad-{name}.npz", **(PLAIN | change))
    np.savez(folder / "bad-names.npz", DOFS, MATRICES)
    header = io.BytesIO()
    promise = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
    np.lib.format.write_array_header_1_0(header, promise)
    write_zip(folder / "bad-promise.npz", {"element_dofs": header.getvalue()})


def write_noted(folder):
    changes = {
        "node-mask": {"dirichlet_dofs": [0, 1, 0]},
        "pairs": {"dirichlet_dofs": [[1, 0], [2, 0], [3, 0]]},
        "coordinates": {"coordinates": np.ones((3, 2))},
    }
    for name, change in changes.items():
        np.savez(folder / f"noted-{name}.npz", **(PLAIN | change))


def write_scipy(folder):
    matrix = scipy.sparse.coo_matrix([[4, -1, 0, 0], [-2, 5, 0, 7], [0, 0, 6, -3], [1, 0, 0, 8]])
    forms = {layout: matrix.asformat(layout) for layout in ("csr", "csc", "coo", "dia")}
    forms["bsr"] = matrix.tobsr((2, 4))
    forms["complex"] = scipy.sparse.csr_matrix([[1 + 2j]])
    forms["triangle"] = scipy.sparse.tril(matrix)
    for name, form in forms.items():
        scipy.sparse.save_npz(folder / f"scipy-{name}.npz", form)
        arrays = dict(np.load(folder / f"scipy-{name}.npz"))
        order = ("format", "shape", "data", "indices", "indptr", "row", "col", "offsets")
        joined = b"".join(npy_bytes(arrays[key]) for key in order if key in arrays)
        (folder / f"{name}.sparse").write_bytes(joined)
    stacked = {"coords": [matrix.row, matrix.col], "data": matrix.data, "_is_array": True}
    np.savez(folder / "scipy-coords.npz", format="coo", shape=matrix.shape, **stacked)


def write_packed(folder):
    chain = Path(__file__).parents[1] / "data/chain.mtx"
    pieces = chain.read_bytes()[:70], chain.read_bytes()[70:], b"\n" * 2**21
    (folder / "joined.mtx.gz").write_bytes(b"".join(map(gzip.compress, pieces)) + bytes(9))
    (folder / "plain.npz.gz").write_bytes(gzip.compress((folder / "good-plain.npz").read_bytes()))
    with tarfile.open(folder / "chain.tar.gz", "w:gz") as archive:
        archive.add(chain, "chain/chain.mtx")


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    write_bad(target)
    write_good(target)
    write_noted(target)
    write_scipy(target)
    write_packed(target)
