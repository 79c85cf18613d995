"""Sample the boxes that `leafwise solve --out` writes for all of space, as HDF5."""

from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np
from lagrange import Array, covers, interpolate

INDICES = ["xx", "xy", "xz", "yy", "yz", "zz"]
NAMES = [tensor + indices for tensor in "gk" for indices in INDICES]


class Box(NamedTuple):
    """The twelve components on a uniform grid, in the shape (x, y, z, 12)."""

    origin: Array
    spacing: Array
    values: Array


class Outside(Exception):
    """A point lies in no box."""


def read(folder: Path) -> list[Box]:
    """Return the boxes of an export, the finest first."""
    boxes = []
    with h5py.File(folder / "admbase-data.h5") as file:
        for key in (key for key in file if key.startswith("ADMBASE::gxx ")):
            values = np.stack(
                [file[key.replace("gxx", name)][()].T for name in NAMES], -1
            )
            boxes.append(
                Box(file[key].attrs["origin"], file[key].attrs["delta"], values)
            )
    return sorted(boxes, key=lambda box: float(box.spacing.max()))


def sample(boxes: list[Box], points: Array) -> Array:
    """Interpolate at points of shape (..., 3), each in the first box that covers it."""
    values = np.empty((*points.shape[:-1], len(NAMES)))
    left = np.ones(points.shape[:-1], dtype=bool)
    for box in boxes:
        at = (points - box.origin) / box.spacing
        taken = left & covers(box.values.shape[:-1], at)
        values[taken] = interpolate(box.values, at[taken])
        left &= ~taken
    if left.any():
        raise Outside(f"no box has room round the point {points[left][0]}")
    return values
