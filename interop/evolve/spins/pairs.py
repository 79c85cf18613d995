"""Make our pair and the Bowen–York one, with the same horizon masses and spins."""

import json
import subprocess
import tempfile
import tomllib
from functools import partial
from pathlib import Path

import numpy as np
import two_punctures
from bhahaha import Data
from lagrange import Array
from nrpy_build import TARGET

from evolve.spins.runs import Pair, weigh
from evolve.tracking import sphere_of

SUITE = Path(__file__).with_name("pair.toml")
_UPPER = tomllib.loads(SUITE.read_text())["problem"]["hole"][0]
MASS: float = _UPPER["mass"]
SPIN: float = MASS * _UPPER["spin"][2]
HEIGHT: float = _UPPER["position"][2]

DEGREE = 160
COLLOCATION = two_punctures.Grid(a=64, b=64, phi=4)
# First guesses, over the horizon's mass: its coordinate radius in each, and the bare mass.
OUR_RADIUS, THEIR_RADIUS, BARE_MASS = 1.1, 0.31, 0.6256
# The bare mass is adjusted until the horizon's is this close to MASS, as a part of it.
TOLERANCE = 1e-6
ATTEMPTS = 10


def from_one_quadrant(data: Data, points: Array) -> Array:
    """Return the data at points in the plane x = 0, by symmetry from those at y, z ≥ 0."""
    flat = points.reshape(-1, 3)
    _, first, each = np.unique(
        np.abs(flat).round(10), axis=0, return_index=True, return_inverse=True
    )
    # Half a turn about the axis reverses x and y, and the mirror reverses z.
    signs = np.where(flat[:, [1, 1, 2]] < 0, -1, 1)
    rows, columns = np.triu_indices(3)
    parities = np.tile(signs[:, rows] * signs[:, columns], 2)
    values = parities * data(np.abs(flat[first]))[each]
    return np.asarray(values.reshape(*points.shape[:-1], 12))


def solve(program: Path, *options: str | Path) -> str:
    """Return what `leafwise solve` prints for our pair."""
    command = [program, "solve", SUITE, f"--cells={DEGREE}", "--threads=1", *options]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    return ran.stdout


def our_data(program: Path, points: Array) -> Array:
    """Return the solution itself at the points, with no interpolation."""
    with tempfile.TemporaryDirectory(dir=TARGET) as scratch:
        table = Path(scratch, "points.csv")
        np.savetxt(table, points, delimiter=",")
        rows = solve(program, "--points", table).splitlines()
    return np.loadtxt(rows, delimiter=",", skiprows=1)[:, 3:]


def ours(program: Path) -> Pair:
    """Return the pair in the static slicing, whose horizons `solve` controls."""
    with tempfile.TemporaryDirectory(dir=TARGET) as scratch:
        summary = Path(scratch, "summary.json")
        solve(program, "--summary", summary)
        energy = json.loads(summary.read_text())["adm"]["energy"]
    data = partial(from_one_quadrant, partial(our_data, program))
    return Pair(data, (HEIGHT, OUR_RADIUS * MASS), energy)


def punctures(bare_mass: float) -> two_punctures.Solution:
    """Solve for two punctures with no momentum."""
    upper, lower = (
        two_punctures.Puncture(bare_mass, (0, 0, z), spin=(0, 0, SPIN))
        for z in (HEIGHT, -HEIGHT)
    )
    return two_punctures.solve(upper, lower, COLLOCATION)


def bowen_york() -> Pair:
    """Return TwoPunctures' pair, with the bare mass that gives our horizon's mass."""
    bare, near = BARE_MASS * MASS, (HEIGHT, THEIR_RADIUS * MASS)
    tried: list[tuple[float, float]] = []
    for _ in range(ATTEMPTS):
        solution = punctures(bare)
        hole, found = weigh(solution.data, near)
        near, excess = sphere_of(found), hole.mass - MASS
        if abs(excess) <= TOLERANCE * MASS:
            data = partial(from_one_quadrant, solution.data)
            return Pair(data, near, solution.adm_energy)
        # The secant method, from a slope of 1.
        slope = (excess - tried[-1][1]) / (bare - tried[-1][0]) if tried else 1
        tried.append((bare, excess))
        bare -= excess / slope
    raise two_punctures.NotSolved("no bare mass gave the horizon's mass")
