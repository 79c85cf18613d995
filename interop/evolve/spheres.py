"""Integrate axisymmetric fields over a coordinate sphere that is centred on the axis."""

import numpy as np
from bhahaha import Data

from evolve.slices import matrices

COSINES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
SINES = np.sqrt(1 - COSINES**2)
# The solid angle of the ring through each node.
SOLID_ANGLES = 2 * np.pi * _WEIGHTS
# The unit vectors of r, θ and φ at the nodes, which lie in the plane y = 0.
OUTWARD = np.stack([SINES, 0 * SINES, COSINES], -1)
SOUTH = np.stack([COSINES, 0 * SINES, -SINES], -1)
EAST = np.cross(OUTWARD, SOUTH)


def angular_momentum(data: Data, z: float, radius: float) -> float:
    """Return Komar's (1/8π) ∮ K_ij φ^i dS^j, over the sphere about (0, 0, z).

    In vacuum it is the same on every surface round the same holes, so a sphere round one
    horizon gives that horizon's spin.
    """
    values = data(radius * OUTWARD + [0, 0, z])
    metric, curvature = matrices(values[:, :6]), matrices(values[:, 6:])
    killing = radius * SINES[:, None] * EAST
    normal = np.linalg.solve(metric, OUTWARD[..., None])[..., 0]
    flux = np.einsum("nij,ni,nj->n", curvature, killing, normal)
    areas = np.sqrt(np.linalg.det(metric)) * radius**2 * SOLID_ANGLES
    return float(flux @ areas / (8 * np.pi))
