"""Lagrange interpolation on a uniform grid of any dimension."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Nodes each way: the error is of this order.
WIDTH = 6


def covers(shape: tuple[int, ...], at: Array) -> NDArray[np.bool_]:
    """Tell which of the fractional indices `at` have a centred stencil in the grid."""
    margin = WIDTH // 2
    inside = (at >= margin - 1) & (at < np.array(shape) - margin)
    return np.asarray(inside.all(axis=-1))


def weight(node: int, offset: Array) -> Array:
    """Return the weight of a stencil's `node`, at `offset` cells from its first."""
    others = [other for other in range(WIDTH) if other != node]
    return np.asarray(math.prod((offset - other) / (node - other) for other in others))


def interpolate(values: Array, at: Array) -> Array:
    """Return `values`, of shape (*grid, fields), at fractional indices of shape (points, axes)."""
    if not covers(values.shape[:-1], at).all():
        raise ValueError("a point lies too near the edge of the grid, or beyond it")
    first = np.floor(at).astype(int).T - (WIDTH // 2 - 1)
    weights = [weight(node, at.T - first) for node in range(WIDTH)]
    total = np.zeros((len(at), values.shape[-1]))
    for nodes in itertools.product(range(WIDTH), repeat=len(first)):
        share = np.prod([weights[node][axis] for axis, node in enumerate(nodes)], 0)
        total += share[:, None] * values[tuple(first + np.array(nodes)[:, None])]
    return total
