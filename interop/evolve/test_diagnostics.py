"""Check the measures of mass, spin and radiation on spacetimes whose values are known."""

import math
import unittest
from collections.abc import Callable
from functools import partial

import numpy as np
from lagrange import Array

from evolve import waves
from evolve.spheres import OUTWARD, angular_momentum
from evolve.spins.runs import weigh

MASS, A = 0.5, 0.4
ROWS, COLUMNS = np.triu_indices(3)


def packed(metric: Array, curvature: Array) -> Array:
    """Return the twelve components of two symmetric tensors."""
    return np.concatenate(
        [each[..., ROWS, COLUMNS] for each in (metric, curvature)], -1
    )


def outer(first: Array, second: Array) -> Array:
    """Return the tensor product of two vectors at each point."""
    return first[..., :, None] * second[..., None, :]


def kerr_radius(points: Array) -> Array:
    """Return Boyer and Lindquist's r."""
    half = (np.sum(points**2, -1) - A**2) / 2
    return np.asarray(np.sqrt(half + np.hypot(half, A * points[..., 2])))


def kerr_schild(points: Array) -> tuple[Array, Array]:
    """Return h_ij and the lowered shift."""
    (x, y, z), r = np.moveaxis(points, -1, 0), kerr_radius(points)
    across = r**2 + A**2
    null = np.stack([(r * x + A * y) / across, (r * y - A * x) / across, z / r], -1)
    shift = (2 * MASS * r**3 / (r**4 + (A * z) ** 2))[..., None] * null
    return np.eye(3) + outer(shift, null), shift


def kerr(points: Array) -> Array:
    """Return Kerr's data, with K_ij from the Lie derivative of h_ij along the shift."""

    def raised_shift(at: Array) -> Array:
        metric, shift = kerr_schild(at)
        return np.asarray(np.linalg.solve(metric, shift[..., None])[..., 0])

    def slopes(field: Callable[[Array], Array]) -> Array:
        steps = 1e-4 * np.eye(3)
        changes = [field(points + step) - field(points - step) for step in steps]
        return np.stack(changes, points.ndim - 1) / 2e-4

    metric, _ = kerr_schild(points)
    carried = (
        slopes(lambda at: kerr_schild(at)[0]) * raised_shift(points)[..., None, None]
    )
    stretched = slopes(raised_shift) @ metric
    lapse = np.linalg.det(metric)[..., None, None] ** -0.5
    return packed(metric, (carried.sum(-3) + stretched + stretched.mT) / (2 * lapse))


def packet(u: Array) -> Array:
    """Return a weak burst of frequency 1, as rh against the retarded time."""
    return np.asarray(1e-3 * np.exp(-((u / 6) ** 2)) * np.sin(u))


def burst(time: float, speed: float, angle: float, points: Array) -> Array:
    """Return the far field of a quadrupole, with its polarisation turned by `angle`.

    It crosses r = 400 at t = 0, outward for a speed of 1 and inward for −1.
    """
    r = np.linalg.norm(points, axis=-1)
    # Each has the length sin θ.
    east = np.cross([0, 0, 1], points) / r[..., None]
    south = np.cross(east, points) / r[..., None]
    plus = outer(south, south) - outer(east, east)
    cross = outer(south, east) + outer(east, south)
    shape = (math.cos(angle) * plus + math.sin(angle) * cross) / r[..., None, None]
    u = (time - (r - 400) / speed)[..., None, None]
    rate = (packet(u + 1e-4) - packet(u - 1e-4)) / 2e-4
    return packed(np.eye(3) + packet(u) * shape, -rate * shape / 2)


class Kerr(unittest.TestCase):
    """One hole with a spin of 0.8."""

    def test_the_horizon_has_its_area_mass_and_spin(self) -> None:
        hole, found = weigh(kerr, (0.02, 0.85))
        area = 8 * math.pi * MASS * (MASS + math.sqrt(MASS**2 - A**2))
        self.assertAlmostEqual(found.area / area, 1, delta=2e-5)
        self.assertAlmostEqual(hole.mass / MASS, 1, delta=1e-5)
        self.assertAlmostEqual(hole.chi, A / MASS, delta=1e-5)

    def test_any_sphere_round_it_gives_its_spin(self) -> None:
        self.assertAlmostEqual(angular_momentum(kerr, 1, 3), MASS * A, delta=1e-7)

    def test_weyls_tensor_has_its_invariant(self) -> None:
        points = 5 * OUTWARD
        r = kerr_radius(points)
        psi2 = -MASS / (r - 1j * A * points[:, 2] / r) ** 3
        tensor = waves.weyl(kerr, points)
        invariant = np.einsum("nij,nji->n", tensor, tensor)
        np.testing.assert_allclose(invariant, 6 * psi2**2, rtol=1e-3)

    def test_it_does_not_radiate(self) -> None:
        self.assertLess(np.abs(waves.psi4(kerr, 20)).max(), 1e-5)


class Burst(unittest.TestCase):
    """A weak wave, far from its source."""

    TIMES = np.arange(-24, 24, 0.5)

    def measured(self, speed: float, angle: float) -> waves.Complex:
        return np.array(
            [waves.psi4(partial(burst, t, speed, angle), 400) for t in self.TIMES]
        )

    def test_an_outgoing_one_has_its_energy_in_either_polarisation(self) -> None:
        times = np.linspace(-30, 30, 60001)
        rate = np.gradient(packet(times), times)
        # The mean of sin⁴θ over the sphere is 8/15.
        exact = np.trapezoid(rate**2, times) * (8 / 15) / 4
        for angle in (0, math.pi / 2):
            energy = waves.energy(self.measured(1, angle), 0.5, 0.3)
            self.assertAlmostEqual(energy / exact, 1, delta=2e-3)

    def test_an_ingoing_one_is_not_counted(self) -> None:
        outgoing, ingoing = (np.abs(self.measured(v, 1)).max() for v in (1, -1))
        self.assertLess(ingoing, 0.01 * outgoing)
