"""Systems of several fields or bodies. Each comes with the number of the field of each unknown."""
import numpy as np
import saddles
from model import Array, Model, dofs_of
from models import ticks
from simplices import Mesh

Fields = tuple[Model, Array]


def plate(cells: int = 24, length: float = 1.0) -> Mesh:
    """Shaken, so that its entries are no round numbers."""
    axes = ticks(round(cells * length), length), ticks(cells)
    for seed, axis in enumerate(axes):
        axis[1:-1] += np.random.default_rng(seed).uniform(-0.2, 0.2, len(axis) - 2) / cells
    return Mesh(*axes)


def drift(mesh: Mesh, speed: float) -> Array:
    return np.einsum("e,i,ej->eij", speed * mesh.volumes / 3, np.ones(3), mesh.slopes[:, :, 0])


def thermoelastic(expansion: float, feedback: float, speed: float = 0.0) -> Fields:
    """Two displacements and a temperature, which may be carried along x."""
    mesh = plate()
    coupling = np.einsum("e,eai,b->eaib", mesh.volumes / 3, mesh.slopes, np.ones(3))
    coupling = coupling.reshape(-1, 6, 3)
    blocks = np.block([[mesh.elasticity(1, 0.3), expansion * coupling],
                       [feedback * coupling.transpose(0, 2, 1),
                        mesh.diffusion(1) + drift(mesh, speed)]])
    nodal = dofs_of(mesh.cells, 3).reshape(-1, 3, 3)
    dofs = np.hstack([nodal[:, :, :2].reshape(-1, 6), nodal[:, :, 2]])
    held = (mesh.points[:, 0] == 0).repeat(3)
    model = Model([(dofs, blocks)], held, symmetric=expansion == feedback and speed == 0)
    return model, (np.arange(held.size) % 3)[~held]


def bodies(speed: float = 0.0) -> Fields:
    """A conductor beside a beam, which is much harder to solve."""
    square, beam = plate(), plate(4, 30.0)
    first = len(square.points)
    held = np.append(square.points[:, 0] == 0, (beam.points[:, 0] == 0).repeat(2))
    model = Model([(square.cells, square.diffusion(1) + drift(square, speed)),
                   (first + dofs_of(beam.cells, 2), beam.elasticity(1, 0.3))], held, speed == 0)
    return model, 1 * (np.arange(held.size) >= first)[~held]


def stokes() -> Fields:
    model = saddles.stokes(12, 2)
    velocities = np.count_nonzero(model.matrix.diagonal())
    unknowns = np.arange(len(model.rhs))
    return model, np.where(unknowns < velocities, unknowns % 2, 2)


def platen() -> Fields:
    """Multipliers keep an edge straight, and make it follow one more unknown."""
    mesh = plate()
    edge = 2 * np.flatnonzero(mesh.points[:, 0] == 1)
    master = mesh.points.size
    links = np.c_[edge, np.full(len(edge), master), master + 1 + np.arange(len(edge))]
    link = np.tile([[0.0, 0, 1], [0, 0, -1], [1, -1, 0]], (len(edge), 1, 1))
    held = np.append((mesh.points[:, 0] == 0).repeat(2), np.zeros(1 + len(edge), bool))
    model = Model([(dofs_of(mesh.cells, 2), mesh.elasticity(1, 0.3)), (links, link)], held)
    return model, np.searchsorted([master, master + 1], np.arange(held.size), "right")[~held]


def held_by_multipliers() -> Fields:
    """A conductor that nothing else holds."""
    mesh = plate()
    edge, first = np.flatnonzero(mesh.points[:, 0] == 0), len(mesh.points)
    ties = (np.c_[edge, first + np.arange(len(edge))], np.tile(1 - np.eye(2), (len(edge), 1, 1)))
    unknowns = np.arange(first + len(edge))
    return Model([(mesh.cells, mesh.diffusion(1)), ties], unknowns < 0), 1 * (unknowns >= first)


def rescaled(model: Model, factors: Array) -> Model:
    """The same problem for x / factors: its rows and columns are multiplied by them."""
    groups = [(dofs, factors[dofs][:, :, None] * blocks * factors[dofs][:, None, :])
              for dofs, blocks in model.groups]
    scaled = Model(groups, np.arange(len(factors) + 1) == len(factors), symmetric=False)
    scaled.rhs = factors * model.rhs
    return scaled
