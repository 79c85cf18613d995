"""Measure outgoing radiation on a sphere, from h_ij and K_ij alone."""

from collections.abc import Callable
from functools import partial

import numpy as np
from bhahaha import Data
from lagrange import Array
from numpy.typing import NDArray

from evolve.slices import matrices
from evolve.spheres import EAST, OUTWARD, SOLID_ANGLES, SOUTH

Complex = NDArray[np.complex128]
# From points of shape (..., 3) to a tensor at each.
Field = Callable[[Array], Array]

# Differences of fourth order: their step, and the weight at each multiple of it.
STEP = 0.2
STENCIL = {-2: 1 / 12, -1: -2 / 3, 1: 2 / 3, 2: -1 / 12}
LEVI_CIVITA = np.cross(np.eye(3)[:, None], np.eye(3))


def gradient(field: Field, points: Array) -> Array:
    """Return the derivatives of a field. Their index comes before the field's own."""
    offsets = STEP * np.multiply.outer(list(STENCIL), np.eye(3))
    values = field(points[..., None, None, :] + offsets)
    along = np.moveaxis(values, points.ndim - 1, -1)
    return np.asarray(along @ np.array(list(STENCIL.values())) / STEP)


def metric(data: Data, points: Array) -> Array:
    """Return h_ij."""
    return matrices(data(points)[..., :6])


def curvature(data: Data, points: Array) -> Array:
    """Return K_ij."""
    return matrices(data(points)[..., 6:])


def christoffel(data: Data, points: Array) -> Array:
    """Return Γ^i_jk."""
    slopes = gradient(partial(metric, data), points)
    lowered = (slopes.swapaxes(-3, -2) + slopes.swapaxes(-3, -1) - slopes) / 2
    inverse = np.linalg.inv(metric(data, points))
    return np.asarray(np.einsum("...il,...ljk->...ijk", inverse, lowered))


def ricci(data: Data, points: Array) -> Array:
    """Return R_ij at points of shape (n, 3)."""
    gamma = christoffel(data, points)
    slopes = gradient(partial(christoffel, data), points)
    return np.asarray(
        np.einsum("nkkij->nij", slopes)
        - np.einsum("nikkj->nij", slopes)
        + np.einsum("nkkl,nlij->nij", gamma, gamma)
        - np.einsum("nkil,nlkj->nij", gamma, gamma)
    )


def triads(h: Array) -> Array:
    """Return right-handed orthonormal rows at the sphere's nodes: south, east and its normal."""
    rows = np.stack([SOUTH, EAST, OUTWARD], 1)
    # Cholesky's factor is the Gram–Schmidt process.
    return np.asarray(np.linalg.solve(np.linalg.cholesky(rows @ h @ rows.mT), rows))


def weyl(data: Data, points: Array) -> Complex:
    """Return E − iB in those triads, from the electric and magnetic parts of Weyl's tensor."""
    h, k = metric(data, points), curvature(data, points)
    mixed, frame = np.linalg.solve(h, k), triads(h)
    electric = ricci(data, points) + np.einsum("nll,nij->nij", mixed, k) - k @ mixed
    # The connection's term for the first index of K drops out of the curl.
    connection = np.einsum("nlkj,nil->nkij", christoffel(data, points), k)
    slopes = gradient(partial(curvature, data), points) - connection
    turned = np.einsum("nak,nbi,ncj,nkij->nabc", frame, frame, frame, slopes)
    magnetic = np.einsum("dab,nabc->ndc", LEVI_CIVITA, turned)
    return np.asarray(frame @ electric @ frame.mT - 1j * magnetic)


def psi4(data: Data, radius: float) -> Complex:
    """Return rΨ4 at the nodes of the sphere about the origin. Far out, Ψ4 = ḧ₊ − i ḧₓ."""
    null = np.array([1, -1j, 0]) / np.sqrt(2)
    return np.asarray(-radius * (weyl(data, radius * OUTWARD) @ null) @ null)


def strength(wave: Complex) -> Array:
    """Return the root mean square over the sphere, whose nodes are the last axis."""
    return np.asarray(np.sqrt(np.abs(wave) ** 2 @ SOLID_ANGLES / (4 * np.pi)))


def energy(wave: Complex, interval: float, least_frequency: float) -> float:
    """Return (1/16π) ∫∮ |∫ rΨ4 dt|², for a wave of shape (times, nodes).

    The inner integral divides by the angular frequency, but by no less than the least, so
    that the near field, which does not oscillate, counts for little.
    """
    padded = 8 * len(wave)
    spectrum = np.fft.fft(wave, padded, axis=0)
    frequencies = np.abs(2 * np.pi * np.fft.fftfreq(padded, interval))
    news = strength(spectrum) / np.maximum(frequencies, least_frequency)
    return float(np.sum(news**2) * interval / padded / 4)
