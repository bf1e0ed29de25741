"""Small positive definite problems with elements of the kinds that other codes bring.

Each function of MODELS returns a Model of 3,000 to 8,000 unknowns, and needs only NumPy and SciPy.
Usage: python3 models.py NAME FILE.npz
"""
import itertools
import sys
from collections.abc import Callable

import numpy as np
import structures
from model import Array, Model, dofs_of
from scipy.sparse.linalg import eigsh
from simplices import Mesh


def ticks(cells: int, length: float = 1.0) -> Array:
    return np.linspace(0, length, cells + 1)


def rectangles(cells: int) -> tuple[Array, Array, Array]:
    """A square grid: each cell's nodes, and each node's index along x and along y."""
    i, j = np.indices((cells + 1, cells + 1)).reshape(2, -1)
    return np.add.outer(np.flatnonzero((i < cells) & (j < cells)),
                        [0, 1, cells + 1, cells + 2]), i, j


def shell(cells: int = 28, thickness: float = 2e-3, angle: float = 1.2) -> Model:
    """A unit square, rolled by `angle` about x and clamped at x = 0. A node has six unknowns."""
    nodes, i, j = rectangles(cells)
    facet = structures.shell_facet(1 / cells, 1 / cells, thickness)
    tilts = angle / cells * j[nodes[:, 0]]
    blocks = [structures.turned(facet, np.array([[1, 0, 0], [0, c, s], [0, -s, c]]))
              for c, s in zip(np.cos(tilts), np.sin(tilts))]
    return Model([(dofs_of(nodes, 6), np.array(blocks))], (i == 0).repeat(6))


def prestressed(cells: int = 36, thickness: float = 1e-2, load: float = 0.8) -> Model:
    """A clamped plate, compressed along x by that share of its buckling load.

    A node has a deflection and two rotations. Every element is indefinite.
    """
    nodes, i, j = rectangles(cells)
    dofs, held = dofs_of(nodes, 3), ((i % cells == 0) | (j % cells == 0)).repeat(3)
    bending = np.ix_(*[np.flatnonzero(np.tile([0, 0, 1, 1, 1, 0], 4))] * 2)

    def plate(element: Array) -> Model:
        return Model([(dofs, np.tile(element[bending], (len(nodes), 1, 1)))], held)

    elastic = structures.shell_facet(1 / cells, 1 / cells, thickness)
    geometric = structures.facet_prestress(1 / cells, 1 / cells)
    unloaded = plate(elastic)
    inverse_buckling_load = eigsh(plate(geometric).matrix, 1, unloaded.matrix.tocsc(),
                                  v0=unloaded.rhs)[0][0]
    return plate(elastic - load / inverse_buckling_load * geometric)


def frame(joints: int = 5, radius: float = 0.02, pieces: int = 3) -> Model:
    """A cubic lattice of bars of length 1 and `pieces` beams each, clamped at z = 0."""
    last = (joints - 1) * pieces
    places = [place for place in itertools.product(range(last + 1), repeat=3)
              if sum(index % pieces > 0 for index in place) <= 1]
    node_at = {place: node for node, place in enumerate(places)}
    groups = []
    for axis in range(3):
        axes = np.roll(np.eye(3, dtype=int), axis, axis=1)
        pairs = [(node, node_at[ahead]) for place, node in node_at.items()
                 if (ahead := tuple(place + axes[0])) in node_at]
        block = structures.turned(structures.beam(1 / pieces, radius), axes)
        groups.append((dofs_of(np.array(pairs), 6), np.tile(block, (len(pairs), 1, 1))))
    return Model(groups, np.repeat([z == 0 for _, _, z in places], 6))


def incompressible(cells: int = 4, poisson: float = 0.49) -> Model:
    """Quadratic tetrahedra in a block of 2 x 1 x 1, clamped at x = 0."""
    mesh = Mesh(ticks(2 * cells, 2), ticks(cells), ticks(cells))
    points, nodes = mesh.nodes(2)
    return Model([(dofs_of(nodes, 3), mesh.elasticity(2, poisson))], (points[:, 0] == 0).repeat(3))


def boundary_layer(cells: int = 16, aspect: float = 1e3) -> Model:
    """Diffusion on linear tetrahedra that flatten towards z = 0, held at x = 0."""
    layers = np.geomspace(1 / aspect, 1, cells) / cells
    mesh = Mesh(ticks(cells), ticks(cells), np.cumsum([0, *layers]))
    return Model([(mesh.cells, mesh.diffusion(1))], mesh.points[:, 0] == 0)


def with_facets(mesh: Mesh, order: int, dofs: Array, penalty: float, inner: bool) -> Model:
    """Diffusion with an indefinite element on each boundary facet, or on the inner ones too."""
    groups = [(dofs, mesh.diffusion(order))]
    for count in (1, 2) if inner else (1,):
        facets = [sides for sides in mesh.sides() if len(sides) == count]
        groups.append((np.array([dofs[[cell for cell, _ in sides]].ravel() for sides in facets]),
                       np.array([mesh.facet(order, sides, penalty) for sides in facets])))
    return Model(groups, np.zeros(dofs.max() + 1, dtype=bool))


def discontinuous(cells: int = 20, order: int = 2, penalty: float = 20.0) -> Model:
    """Symmetric interior penalties on triangles of order 1 or 2, in the unit square."""
    mesh = Mesh(ticks(cells), ticks(cells))
    nodes = mesh.nodes(order)[1]
    return with_facets(mesh, order, np.arange(nodes.size).reshape(nodes.shape), penalty, True)


def nitsche(cells: int = 32, order: int = 2, penalty: float = 20.0) -> Model:
    """Continuous triangles in the unit square, whose boundary is held by Nitsche's terms."""
    mesh = Mesh(ticks(cells), ticks(cells))
    return with_facets(mesh, order, mesh.nodes(order)[1], penalty, False)


def tied(below: int = 10, above: int = 7, stiffness: float = 1e6,
         directions: Array = np.eye(3)) -> Model:
    """Two elastic cubes of tetrahedra, with that many cells along a side, clamped at z = 0.

    Springs tie each node on top of the lower one to the four nearest of the upper one: stiffly
    in the range of the projection `directions`, and else as softly as a cell.
    """
    lower, upper = (Mesh(*[ticks(cells)] * 3) for cells in (below, above))
    first_above = len(lower.points)
    underside = first_above + np.flatnonzero(upper.points[:, 2] == 0).reshape(above + 1, -1)
    nodes, springs = [], []
    for node in np.flatnonzero(lower.points[:, 2] == 1):
        (i, s), (j, t) = (divmod(min(x * above, above - 1e-12), 1) for x in lower.points[node, :2])
        nodes.append([node, *underside[int(i):, int(j):][:2, :2].ravel()])
        gap = np.append(-1, structures.bilinear(s, t, 1, 1)[0])
        springs.append(np.kron(np.outer(gap, gap) / below, stiffness * directions + np.eye(3)))
    held = np.append(lower.points[:, 2] == 0, np.zeros(len(upper.points), dtype=bool))
    model = Model([(dofs_of(lower.cells, 3), lower.elasticity(1, 0.3)),
                   (dofs_of(first_above + upper.cells, 3), upper.elasticity(1, 0.3)),
                   (dofs_of(np.array(nodes), 3), np.array(springs))], held.repeat(3))
    model.points = np.vstack([lower.points, upper.points + [0, 0, 1]])[~held]
    return model


def edges(cells: int = 8, dimension: int = 3, mass: float = 1.0) -> Model:
    """curl curl + mass on Whitney's edge elements, l_a grad l_b - l_b grad l_a, held at x = 0."""
    mesh = Mesh(*[ticks(cells)] * dimension)
    corners = np.eye(dimension + 1)
    starts, ends = corners[mesh.local_edges.T]
    # Edge function e is the sum of signs[e, a, b] l_a grad l_b.
    signs = starts[:, :, None] * ends[:, None, :] - ends[:, :, None] * starts[:, None, :]
    dots = mesh.slopes @ mesh.slopes.transpose(0, 2, 1)
    moments = (1 + corners) / ((dimension + 1) * (dimension + 2))
    blocks = np.einsum("eab,fcd,kac,kbd,k->kef", signs, signs, 2 * dots + mass * moments, dots,
                       mesh.volumes, optimize=True)
    return Model([(mesh.cell_edges, blocks)], (mesh.points[mesh.edges, 0] == 0).all(axis=1))


def edges2d(cells: int = 36, mass: float = 1.0) -> Model:
    return edges(cells, 2, mass)


def convection(peclet: float, dimension: int = 2, elastic: bool = False, refine: int = 1) -> Model:
    """Diffusion or elasticity, plus a flow along x with that cell Péclet number, |v| h / 2."""
    cells = refine * (64 if dimension == 2 else 12)
    mesh = Mesh(*[ticks(cells)] * dimension)
    corners = dimension + 1
    flow = 2 * peclet * cells * mesh.volumes[:, None] * mesh.slopes[:, :, 0] / corners
    flow = flow[:, None, :].repeat(corners, axis=1)
    width = dimension if elastic else 1
    blocks = (mesh.elasticity(1, 0.3) + np.kron(flow / 2.6, np.eye(width)) if elastic
              else mesh.diffusion(1) + flow)
    held = (mesh.points[:, 0] == 0) | (mesh.points[:, 0] == 1)
    return Model([(dofs_of(mesh.cells, width), blocks)], held.repeat(width), symmetric=False)


MODELS: dict[str, Callable[..., Model]] = {
    "shell": shell, "prestressed": prestressed, "frame": frame, "incompressible": incompressible,
    "boundary_layer": boundary_layer, "discontinuous": discontinuous, "nitsche": nitsche,
    "tied": tied, "edges": edges, "edges2d": edges2d}

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in MODELS:
        sys.exit(f"Usage: models.py NAME FILE.npz, with NAME one of {', '.join(MODELS)}")
    MODELS[sys.argv[1]]().write(sys.argv[2])
