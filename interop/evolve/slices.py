"""Turn an axisymmetric slice of BSSN fields into Cartesian h_ij and K_ij anywhere."""

from typing import NamedTuple

import numpy as np
from lagrange import Array, interpolate

# As bssn.c writes them: W, the trace of K, and two symmetric tensors.
FIELDS = 14


class Slice(NamedTuple):
    """The fields at one time, in the shape (ρ, z, FIELDS), with their cells' coordinates."""

    time: float
    rho: Array
    z: Array
    fields: Array


def matrices(components: Array) -> Array:
    """Return symmetric 3 × 3 matrices from their six components, in the order xx, xy … zz."""
    return components[..., [[0, 1, 2], [1, 3, 4], [2, 4, 5]]]


def fractional_index(nodes: Array, wanted: Array) -> Array:
    """Invert a smooth stretching of a grid, to the order of the interpolation."""
    at = np.interp(wanted, nodes, np.arange(len(nodes)))
    # The chords are right to about a thousandth of a cell, and each pass gains two digits.
    slopes = np.gradient(nodes)[np.rint(at).astype(int)]
    for _ in range(3):
        at += (wanted - interpolate(nodes[:, None], at[:, None])[:, 0]) / slopes
    return np.asarray(at)


def cylindrical_frames(x: Array, y: Array) -> Array:
    """Return matrices whose rows are the unit vectors of ρ, φ and z."""
    phi = np.arctan2(y, x)
    cos, sin, zero = np.cos(phi), np.sin(phi), np.zeros_like(phi)
    rows = [[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]
    return np.moveaxis(np.array(rows), -1, 0)


def sample(now: Slice, points: Array) -> Array:
    """Return gxx…gzz and kxx…kzz at points of shape (..., 3)."""
    x, y, z = points.reshape(-1, 3).T
    at = [fractional_index(now.rho, np.hypot(x, y)), fractional_index(now.z, z)]
    fields = interpolate(now.fields, np.stack(at, -1))
    scale, trace = fields[:, 0, None, None] ** -2, fields[:, 1, None, None]
    metric = scale * (np.eye(3) + matrices(fields[:, 2:8]))
    curvature = scale * matrices(fields[:, 8:]) + trace * metric / 3
    frames, (rows, columns) = cylindrical_frames(x, y), np.triu_indices(3)
    turned = [
        (frames.mT @ each @ frames)[:, rows, columns] for each in (metric, curvature)
    ]
    return np.concatenate(turned, -1).reshape(*points.shape[:-1], 12)
