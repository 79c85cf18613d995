"""Run NRPy's BSSN code on axisymmetric data, and hand back its slices."""

import math
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from bhahaha import Data
from lagrange import Array
from nrpy_build import build

from evolve.slices import FIELDS, Slice, matrices

HERE = Path(__file__).resolve().parent


class Grid(NamedTuple):
    """Cells in ρ from 0 and in z from −half_width, both up to half_width.

    ρ and z are in proportion to sinh(ξ / width), for ξ uniform up to 1. With a focus, the
    cells in z gather round ±focus instead of 0. If the grid is mirrored, the data must be
    symmetric about z = 0, and only the upper half of the cells is evolved.
    """

    rhos: int
    zs: int
    half_width: float
    rho_width: float
    z_width: float
    focus: float = 0.0
    mirrored: bool = False

    def refined(self, factor: float) -> "Grid":
        """Return the grid with `factor` times as many cells each way."""
        step = 2 if self.mirrored else 1
        zs = step * int(self.zs // step * factor)
        return self._replace(rhos=int(self.rhos * factor), zs=zs)

    def arguments(self) -> list[float]:
        """Return the fields as the driver takes them, with the focus in units of its width."""
        width = self.half_width / math.sinh(1 / self.z_width)
        return [*self[:5], self.focus / width, int(self.mirrored)]


class Crashed(Exception):
    """The evolution stopped, or its fields are no longer finite."""


def program() -> Path:
    """Return the compiled driver. It has one thread, so that runs can share the machine."""
    flags = ["-O2", "-march=native", "-fopenmp-simd"]
    return build(HERE / "bssn.c", [str(HERE / "generate.py")], flags)


def receive(pipe: IO[bytes], *shape: int) -> Array:
    """Read an array of doubles."""
    values = np.empty(shape)
    raw = pipe.read(values.nbytes)
    if len(raw) < values.nbytes:
        raise Crashed("the BSSN program stopped early")
    return np.frombuffer(raw).reshape(shape)


def initial_values(data: Data, power: float, rho: Array, z: Array) -> Array:
    """Return the lapse det(h)^power and the data at (0, ±ρ, z), in the shape (2, z, ρ, 13)."""
    side, height, across = np.meshgrid([1.0, -1.0], z, rho, indexing="ij")
    values = data(np.stack([np.zeros_like(side), side * across, height], -1))
    lapse = np.linalg.det(matrices(values[..., :6])) ** power
    return np.concatenate([lapse[..., None], values], -1)


def evolve(
    data: Data, grid: Grid, interval: float, count: int, lapse_power: float = -0.5
) -> Iterator[Slice]:
    """Yield the first slice, and one after each of `count` intervals."""
    command = [str(word) for word in (program(), *grid.arguments(), interval, count)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as run:
        assert run.stdin and run.stdout
        rhos, zs = map(int, receive(run.stdout, 2))
        rho, z = receive(run.stdout, rhos), receive(run.stdout, zs)
        run.stdin.write(initial_values(data, lapse_power, rho, z).tobytes())
        run.stdin.close()
        for index in range(count + 1):
            fields = receive(run.stdout, FIELDS, zs, rhos)
            if not np.isfinite(fields).all():
                raise Crashed(f"the fields are not finite at t = {index * interval:g}")
            yield Slice(index * interval, rho, z, np.ascontiguousarray(fields.T))


def until_a_crash(label: str, slices: Iterator[Slice]) -> Iterator[Slice]:
    """Yield the slices that a run gives. Whoever judges it says whether those are enough."""
    try:
        yield from slices
    except Crashed as cause:
        print(f"warning: the {label} run crashed: {cause}", file=sys.stderr)
