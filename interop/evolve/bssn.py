"""Run NRPy's BSSN code on axisymmetric data, and hand back its slices."""

import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np
from bhahaha import Data
from lagrange import Array
from nrpy_build import build

from evolve.slices import FIELDS, Slice, matrices

HERE = Path(__file__).resolve().parent


class Crashed(Exception):
    """The evolution stopped, or its fields are no longer finite."""


def program() -> Path:
    """Return the compiled driver. It has one thread, since two runs share the machine."""
    flags = ["-O2", "-march=native", "-fopenmp-simd"]
    return build(HERE / "bssn.c", [str(HERE / "generate.py")], flags)


def receive(pipe: IO[bytes], *shape: int) -> Array:
    """Read an array of doubles."""
    values = np.empty(shape)
    raw = pipe.read(values.nbytes)
    if len(raw) < values.nbytes:
        raise Crashed("the BSSN program stopped early")
    return np.frombuffer(raw).reshape(shape)


def initial_values(data: Data, rho: Array, z: Array) -> Array:
    """Return the lapse det(h)^−½ and the data at (0, ±ρ, z), in the shape (2, z, ρ, 13)."""
    side, height, across = np.meshgrid([1.0, -1.0], z, rho, indexing="ij")
    values = data(np.stack([np.zeros_like(side), side * across, height], -1))
    lapse = np.linalg.det(matrices(values[..., :6])) ** -0.5
    return np.concatenate([lapse[..., None], values], -1)


def evolve(
    data: Data, refinement: float, interval: float, count: int
) -> Iterator[Slice]:
    """Yield the first slice, and one after each of `count` intervals."""
    command = [str(word) for word in (program(), refinement, interval, count)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as run:
        assert run.stdin and run.stdout
        rhos, zs = map(int, receive(run.stdout, 2))
        rho, z = receive(run.stdout, rhos), receive(run.stdout, zs)
        run.stdin.write(initial_values(data, rho, z).tobytes())
        run.stdin.close()
        for index in range(count + 1):
            fields = receive(run.stdout, FIELDS, zs, rhos)
            if not np.isfinite(fields).all():
                raise Crashed(f"the fields are not finite at t = {index * interval:g}")
            yield Slice(index * interval, rho, z, np.ascontiguousarray(fields.T))
