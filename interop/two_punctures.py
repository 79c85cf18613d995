"""Bowen-York data of two holes, from NRPy's TwoPunctures.

    solution = solve(Puncture(0.5, (0, 0, 2)), Puncture(0.5, (0, 0, -2)))
    solution.adm_energy, solution.data(points)

Run as a script, which is how `nrpy_build` runs it, this writes TwoPunctures' C into the
current folder.
"""

import functools
import importlib.resources
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
from lagrange import Array
from nrpy_build import build

Vector = tuple[float, float, float]

GENERATOR = [str(Path(__file__).resolve())]
LIBRARIES = ["-lgsl", "-lgslcblas"]
PARTS = ["CoordTransf", "Equations", "FuncAndJacobian", "Newton", "solve", "utilities"]
# The driver iterates to a residual of 1e-10, which rounding can keep it from reaching.
CONVERGED = 1e-8
# The rows and columns of xx, xy, xz, yy, yz and zz, and their places in a full matrix.
ROWS, COLUMNS = np.triu_indices(3)
SYMMETRIC = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])


class Puncture(NamedTuple):
    """One hole. Its spin is the angular momentum S, not divided by any mass."""

    bare_mass: float
    place: Vector
    momentum: Vector = (0, 0, 0)
    spin: Vector = (0, 0, 0)


class Grid(NamedTuple):
    """The collocation points. Four in phi are enough for data with axial symmetry."""

    a: int = 32
    b: int = 32
    phi: int = 12


DEFAULT_GRID = Grid()


class Frame(NamedTuple):
    """TwoPunctures' own coordinates, which have the holes at x = ±offset."""

    origin: Array
    # Each row is one of its axes. They are right-handed, so spins turn as vectors do.
    axes: Array
    offset: float


class Solution(NamedTuple):
    """One solve, which can be evaluated any number of times."""

    adm_energy: float
    # The ADM mass at each puncture's own infinity. Only without spin is it close to the
    # horizon's mass.
    puncture_masses: tuple[float, float]
    frame: Frame
    arguments: list[str]
    series: Array

    def data(self, points: Array) -> Array:
        """Return gxx…gzz and kxx…kzz, of shape (..., 12), at points of shape (..., 3).

        The metric is infinite at a puncture itself.
        """
        origin, axes, _ = self.frame
        theirs = (points - origin) @ axes.T
        given = self.series.tobytes() + theirs.tobytes()
        values = run("evaluate", self.arguments, given).reshape(-1, 2, 6).copy()
        # The metric is conformally flat, and so the same in both frames.
        curvature = axes.T @ values[:, 1][:, SYMMETRIC] @ axes
        values[:, 1] = curvature[:, ROWS, COLUMNS]
        return values.reshape(*points.shape[:-1], 12)


class NotSolved(Exception):
    """TwoPunctures failed, or did not converge."""


def write_sources(folder: Path) -> None:
    """Write the solver's C and its headers into `folder`."""
    # These take seconds to import, and only a build needs them.
    from nrpy.c_function import CFunction_dict
    from nrpy.infrastructures.BHaH.general_relativity import TwoPunctures

    fields = TwoPunctures.ID_persist_struct.ID_persist_str()
    (folder / "BHaH_defines.h").write_text(
        '#pragma once\n#include <stdio.h>\n#include <stdlib.h>\n#include "TwoPunctures.h"\n'
        f"typedef struct {{{fields}}} ID_persist_struct;\n"
    )
    for header in ("TwoPunctures.h", "TP_utilities.h"):
        packaged = importlib.resources.files(TwoPunctures) / header
        (folder / header).write_bytes(packaged.read_bytes())
    TwoPunctures.TwoPunctures_lib.register_C_functions()
    for name in (f"TP_{part}" for part in PARTS):
        (folder / f"{name}.c").write_text(CFunction_dict[name].full_function)


@functools.cache
def program() -> Path:
    """Return the compiled driver, which uses one thread."""
    driver = Path(__file__).resolve().with_suffix(".c")
    return build(driver, GENERATOR, ["-O3", "-flto"], LIBRARIES)


def run(task: str, arguments: list[str], given: bytes = b"") -> Array:
    """Return the doubles that the driver writes, and show its chatter only if it fails."""
    command = [str(program()), task, *arguments]
    ran = subprocess.run(command, input=given, capture_output=True, check=False)
    if ran.returncode != 0:
        raise NotSolved(f"status {ran.returncode}: {ran.stderr.decode().strip()}")
    return np.frombuffer(ran.stdout)


def frame_of(first: Puncture, second: Puncture) -> Frame:
    """Return the frame whose x axis runs from the second hole to the first."""
    half = np.subtract(first.place, second.place) / 2
    offset = float(np.linalg.norm(half))
    if not offset > 0:
        raise ValueError("the punctures must be at different places")
    along = half / offset
    across = np.cross(along, np.eye(3)[np.argmin(np.abs(along))])
    across /= np.linalg.norm(across)
    axes = np.array([along, across, np.cross(along, across)])
    return Frame(half + second.place, axes, offset)


def solve(first: Puncture, second: Puncture, grid: Grid = DEFAULT_GRID) -> Solution:
    """Solve the Hamiltonian constraint for holes at any two places, or raise `NotSolved`."""
    if min(grid) < 4 or grid.phi % 2:
        raise ValueError(f"{grid} needs 4 points or more each way, and an even phi")
    frame = frame_of(first, second)
    numbers = [*grid, frame.offset]
    for hole in (first, second):
        numbers += [
            hole.bare_mass,
            *frame.axes @ hole.momentum,
            *frame.axes @ hole.spin,
        ]
    arguments = [str(number) for number in numbers]
    output = run("solve", arguments)
    residual, energy, first_mass, second_mass = map(float, output[:4])
    if not residual < CONVERGED:
        raise NotSolved(f"Newton's method left a residual of {residual:.1e}")
    return Solution(energy, (first_mass, second_mass), frame, arguments, output[4:])


if __name__ == "__main__":
    write_sources(Path.cwd())
