"""Find an apparent horizon with NRPy's BHaHAHA, in any data that can be sampled."""

import functools
import math
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from lagrange import Array
from nrpy_build import build

# From points of shape (..., 3) to gxx…gzz and kxx…kzz there, of shape (..., 12).
Data = Callable[[Array], Array]


class Search(NamedTuple):
    """The shell of cells that is searched, with its radii as multiples of the guess."""

    inner: float
    outer: float
    radii: int
    thetas: int
    phis: int
    # Of the expansion's root mean square, times the guess.
    tolerance: float


class Horizon(NamedTuple):
    """An area, a centroid, and the least and greatest coordinate distance from it."""

    area: float
    x: float
    y: float
    z: float
    least_radius: float
    greatest_radius: float

    @property
    def irreducible_mass(self) -> float:
        """The mass of the Schwarzschild hole that has this area."""
        return math.sqrt(self.area / (16 * math.pi))


class NotFound(Exception):
    """The search failed, which does not show that there is no horizon."""


@functools.cache
def program() -> Path:
    """Return the compiled driver."""
    generator = ["-m", "nrpy.examples.bhahaha", "--no-openmp"]
    return build(Path(__file__).resolve().with_suffix(".c"), generator, ["-O2"])


def directions(thetas: int, phis: int) -> Array:
    """Return the unit vectors to BHaHAHA's cells, of shape (phis, thetas, 3)."""
    theta, phi = np.meshgrid(
        (np.arange(thetas) + 0.5) * np.pi / thetas,
        (np.arange(phis) + 0.5) * 2 * np.pi / phis - np.pi,
    )
    across = np.sin(theta)
    return np.stack([across * np.cos(phi), across * np.sin(phi), np.cos(theta)], -1)


def find(data: Data, centre: Array, guess: float, search: Search) -> Horizon:
    """Relax the sphere of radius `guess` about `centre` to a horizon, or raise `NotFound`."""
    radii = guess * np.linspace(search.inner, search.outer, search.radii)
    rays = directions(search.thetas, search.phis)[:, :, None, :]
    values = data(centre + rays * radii[:, None])
    if not np.isfinite(values).all():
        raise NotFound("the data are not finite")
    shell = [search.radii, search.thetas, search.phis, radii[0], radii[1] - radii[0]]
    ran = subprocess.run(
        [program(), *map(str, [*shell, guess, search.tolerance])],
        input=np.moveaxis(values, -1, 0).tobytes(),
        stdout=subprocess.PIPE,
        check=False,
    )
    if ran.returncode == 1:
        raise NotFound(ran.stdout.decode().strip())
    ran.check_returncode()
    area, *offset, least, greatest = map(float, ran.stdout.split())
    x, y, z = map(float, centre + offset)
    return Horizon(area, x, y, z, least, greatest)
