"""Checks systems that are singular, or nearly so, against their known solutions.

Usage: test_singular.py AMGE MPIEXEC
"""

import json
import sys
import unittest

import fields
import models
import numpy as np
import saddles
import scipy.sparse
from model import Model, dofs_of
from models import ticks
from scipy.sparse.linalg import spsolve
from simplices import Mesh
from test_files import ProgramTest

DIRECT = ("--set", "max levels=1")
MULTIGRID = ("--set", "coarse: max size=100")
WAYS = ((DIRECT, 1), (MULTIGRID, 1), (MULTIGRID, 3), (("--method", "direct"), 2))
MATRIX_ALONE = ((*MULTIGRID, "--no-elements"), 2)


def sheet(held=lambda points: np.zeros(points.shape, bool)):
    """An elastic one, and its rigid motions."""
    mesh = fields.plate(20, 2.0)
    x, y = mesh.points.T
    fixed = held(mesh.points).ravel()
    motions = np.stack([np.c_[1 + 0 * x, 0 * x], np.c_[0 * x, 1 + 0 * x], np.c_[-y, x]], 2)
    return (Model([(dofs_of(mesh.cells, 2), mesh.elasticity(1, 0.3))], fixed),
            motions.reshape(-1, 3)[~fixed])


def conductor(mesh, conductivity=1.0):
    blocks = mesh.diffusion(1) * np.reshape(conductivity, (-1, 1, 1))
    return Model([(mesh.cells, blocks)], np.zeros(len(mesh.points), bool))


def without(motions, x):
    return x - motions @ np.linalg.lstsq(motions, x, rcond=None)[0]


def deformed(model, motions):
    """Gives the model the load of a smooth solution without those motions, and returns that."""
    exact = without(motions, np.cos(np.arange(len(motions)) / len(motions) * 5))
    model.rhs = model.matrix @ exact
    return exact


def round_entries(model, digits):
    rounded = np.vectorize(lambda value: float(f"{value:.{digits}g}"))
    model.groups = [(dofs, rounded(blocks) if digits else blocks.astype(np.float32))
                    for dofs, blocks in model.groups]


class Singular(ProgramTest):
    def solve(self, model, flags=(), ranks=1, status=0):
        model.write(self.folder / "a.npz")
        self.amge("solve", "a.npz", "--solution", "x.npy", "--json", "run.json", *flags,
                  ranks=ranks, status=status)
        return (np.load(self.folder / "x.npy").ravel(),
                json.loads((self.folder / "run.json").read_text()))

    def assert_one_solution(self, model, motions, ways=WAYS):
        exact = deformed(model, motions)
        for flags, ranks in ways:
            with self.subTest(flags=flags, ranks=ranks):
                x, run = self.solve(model, flags, ranks)
                np.testing.assert_allclose(x, exact, atol=5e-6)
                self.assertEqual(run["free_motions"], motions.shape[1])
                self.assertRegex(run["warnings"][-1], f" {motions.shape[1]} motions? (is|are) free")

    def test_a_free_body_gets_no_rigid_motion(self):
        self.assert_one_solution(*sheet(), (*WAYS, MATRIX_ALONE))

    def test_a_floating_conductor_gets_the_mean_zero_from_any_method(self):
        mesh = fields.plate(40)
        carried = Model([(mesh.cells, mesh.diffusion(1) + fields.drift(mesh, 3))],
                        np.zeros(len(mesh.points), bool), symmetric=False)
        constant = np.ones((len(mesh.points), 1))
        self.assert_one_solution(carried, constant, WAYS[:3])
        methods = "rho-amge", "energy-min", "aligned-aggregation", "indefinite"
        self.assert_one_solution(conductor(mesh), constant,
                                 [(("--method", name, *MULTIGRID), 1) for name in methods])

    def test_a_free_body_of_stiff_and_soft_layers_gets_no_rigid_motion(self):
        model, motions = sheet()
        (dofs, blocks), = model.groups
        stiff = np.where(dofs.min(axis=1) // 42 % 8 == 0, 1e5, 1)[:, None, None]
        self.assert_one_solution(Model([(dofs, stiff * blocks)], model.held), motions)

    def test_rollers_leave_one_motion_free(self):
        model, motions = sheet(lambda points: (points[:, :1] == 0) & [True, False])
        self.assert_one_solution(model, motions[:, 1:2], (*WAYS, MATRIX_ALONE))

    def test_more_bodies_float_than_one_could_have_motions(self):
        meshes = [fields.plate(30)] + [Mesh(ticks(1 + k % 3), ticks(2)) for k in range(40)]
        starts = np.cumsum([0] + [len(mesh.points) for mesh in meshes])
        model = Model([(mesh.cells + start, mesh.diffusion(1) * 10.0 ** (k % 7 * 3))
                       for k, (mesh, start) in enumerate(zip(meshes, starts))],
                      np.zeros(starts[-1], bool))
        self.assert_one_solution(model, np.eye(len(meshes)).repeat(np.diff(starts), axis=0))

    def test_an_enclosed_flow_gets_a_pressure_of_mean_zero(self):
        model = saddles.stokes(12, 2, enclosed=True)
        saddle = ("--method", "indefinite", "--set", "system: equations=saddle", *MULTIGRID,
                  "--tol", "1e-10")
        self.assert_one_solution(model, 1.0 * (model.matrix.diagonal() == 0)[:, None],
                                 ((saddle, 1), (saddle, 3), (("--method", "direct"), 1)))

    def test_a_body_with_rounded_entries_takes_a_balanced_load(self):
        square = conductor(fields.plate(45))
        for digits, bound in ((12, 1e-6), (9, 1e-4), (7, 1e-2), (None, 1e-2)):
            for model, motions in (sheet(), (square, np.ones((len(square.rhs), 1)))):
                exact, groups = deformed(model, motions), model.groups
                round_entries(model, digits)
                for flags, ranks in (*WAYS[:3], MATRIX_ALONE):
                    with self.subTest(digits=digits, motions=motions.shape, flags=flags):
                        x = without(motions, self.solve(model, flags, ranks)[0])
                        np.testing.assert_allclose(x, exact, atol=bound)
                model.groups = groups

    def test_a_load_that_is_not_balanced_is_no_success(self):
        for digits in (17, 15):
            model = sheet()[0]
            model.rhs += 0.01
            round_entries(model, digits)
            for flags, ranks in WAYS:
                with self.subTest(digits=digits, flags=flags):
                    self.assertIn("not balanced", self.solve(model, flags, ranks, 1)[1]["failure"])

    def test_rounding_that_holds_a_conductor_does_not_carry_its_load(self):
        for digits in (10, 7):
            for conductivity in range(1, 99):
                model = conductor(fields.plate(45), conductivity)
                round_entries(model, digits)
                if model.groups[0][1].sum() > 0:  # the energy of the free motion
                    break
            model.rhs += 0.01
            for flags, ranks in WAYS[:3]:
                with self.subTest(digits=digits, flags=flags, ranks=ranks):
                    self.assertIn("not balanced", self.solve(model, flags, ranks, 1)[1]["failure"])

    def test_a_body_on_which_rounding_breaks_cg_down_gets_gmres(self):
        model, motions = sheet()
        model = Model([(dofs, 7 * blocks) for dofs, blocks in model.groups], model.held)
        exact = without(motions, fields.plate(20, 2.0).points.ravel() ** 2)
        model.rhs = model.matrix @ exact
        round_entries(model, 6)
        np.testing.assert_allclose(without(motions, self.solve(model, DIRECT)[0]), exact, atol=1e-2)

    def test_a_weak_hold_above_the_rounding_of_the_entries_carries_a_load(self):
        plate = conductor(fields.plate(45))
        round_entries(plate, 10)
        spring = (np.array([[0]]), np.array([[[1e-6]]]))
        model = Model([*plate.groups, spring], plate.held)
        model.rhs = np.ones(len(model.rhs))
        exact = len(model.rhs) / model.matrix.sum()
        for flags, ranks in WAYS[:3]:
            with self.subTest(flags=flags, ranks=ranks):
                np.testing.assert_allclose(self.solve(model, flags, ranks)[0], exact, rtol=1e-3)

    def test_a_large_balanced_load_does_not_hide_a_small_one_that_is_not(self):
        model, motions = sheet()
        deformed(model, motions)
        push = motions[:, 0] / np.linalg.norm(motions[:, 0])
        model.rhs += 2e-7 * np.linalg.norm(model.rhs) * push
        for flags, ranks in WAYS:
            self.assertIn("not balanced", self.solve(model, flags, ranks, 1)[1]["failure"])

    def held_through_insulator(self, contrast):
        """The solution is 100 everywhere."""
        mesh = Mesh(ticks(48), ticks(24, 0.5))
        middle = abs(mesh.points[mesh.cells, 0].mean(axis=1) - 0.5) < 0.125
        whole, held = conductor(mesh, np.where(middle, 1, contrast)), mesh.points[:, 0] == 0
        model = Model(whole.groups, held)
        model.rhs = -100 * (whole.matrix @ held)[~held]
        return model

    def test_an_insulator_holds_a_conductor(self):
        for contrast in (1e8, 1e10, 1e11, 2e12):
            model = self.held_through_insulator(contrast)
            for flags, ranks in WAYS:
                with self.subTest(contrast=contrast, flags=flags, ranks=ranks):
                    x, run = self.solve(model, flags, ranks)
                    error = abs(x / 100 - 1).max()
                    self.assertLess(error, 1e-13 * contrast)
                    self.assertLess(error, max(1e-6, 100 * run["estimated_error"]))
                    self.assertEqual(run["free_motions"], 0)

    def test_a_hold_that_is_lost_in_rounding_is_no_success(self):
        for contrast in (1e14, 1e18):
            for flags, ranks in WAYS:
                with self.subTest(contrast=contrast, flags=flags, ranks=ranks):
                    run = self.solve(self.held_through_insulator(contrast), flags, ranks, 1)[1]
                    self.assertIn("within rounding", run["failure"])

    def test_a_slender_beam_is_solved_as_well_as_rounding_allows(self):
        mesh = Mesh(ticks(1000, 500.0), ticks(2))
        model = Model([(dofs_of(mesh.cells, 2), mesh.elasticity(1, 0.3))],
                      (mesh.points[:, 0] == 0).repeat(2))
        model.rhs = np.arange(len(model.rhs)) % 2.0
        exact = spsolve(model.matrix.tocsc(), model.rhs)
        for flags, ranks in WAYS[:3]:
            with self.subTest(flags=flags, ranks=ranks):
                x, run = self.solve(model, flags, ranks)
                self.assertTrue(run["at_rounding_floor"] and run["relative_residual"] > 1e-6)
                error = abs(x - exact).max() / abs(exact).max()
                self.assertLess(error, min(1e-3, 100 * run["estimated_error"]))
                self.assertLess(run["estimated_error"], 1e-3)

    def test_stiff_ties_whose_coarse_pivots_are_lost_in_rounding_are_still_solved(self):
        model = models.tied(stiffness=3e8)
        x, run = self.solve(model, (*MULTIGRID, "--tol", "1e-6"))
        exact = spsolve(model.matrix.tocsc(), model.rhs)
        self.assertLess(abs(x - exact).max(), 1e-3 * abs(exact).max())
        self.assertEqual(run["free_motions"], 0)

    def test_a_multiplier_for_the_mean_leaves_no_motion_free(self):
        plate = conductor(fields.plate(40))
        size = len(plate.rhs)
        ties = (np.c_[np.arange(size), np.full(size, size)], np.tile(1 - np.eye(2), (size, 1, 1)))
        model = Model([*plate.groups, ties], np.zeros(size + 1, bool))
        x, run = self.solve(model, ("--method", "indefinite"), 2)
        np.testing.assert_allclose(x, spsolve(scipy.sparse.csc_matrix(model.matrix), model.rhs),
                                   atol=1e-6)
        self.assertEqual(run["free_motions"], 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], defaultTest="Singular")
