"""The Brill-Lindquist march from z = 10 to 1 in py-pde, on 64 by 64 cells.

Prints the name, the seconds and the error of each set-up that is tried. The seconds leave out
imports and compilation. With psi = 1 + sum(M / 2r) and t = 10 - z, the equation is

    -dN/dt = (N^2 psi^-4 lap N + A N - R N^3 / 2) / K*.
"""

import functools
import math
import time
from typing import Any

import numpy as np
import pde
import scipy.sparse
from numpy.typing import NDArray

Array = NDArray[np.float64]
CELLS = 64
GRID = pde.CartesianGrid([[-10, 10], [-10, 10]], CELLS)
X, Y = GRID.cell_coords[..., 0], GRID.cell_coords[..., 1]
LAPLACE = GRID.make_operator_no_bc("laplace", backend="numba")


def conformal_factor(x: Array | float, y: Array | float, z: float) -> Array:
    """Return psi."""
    terms = (0.5 / np.sqrt(x * x + (y - d) ** 2 + z * z) for d in (5, -5))
    return np.asarray(1 + sum(terms))


@functools.lru_cache(maxsize=4)
def coefficients(z: float) -> tuple[Array, Array, Array, list[Array]]:
    """Return the factors of N^2 lap N, N and N^3 in dN/dt, and N on the four walls."""
    psi = conformal_factor(X, Y, z)
    px, py, pz, pzz = (np.zeros_like(X) for _ in range(4))
    for d in (5, -5):
        r2 = X * X + (Y - d) ** 2 + z * z
        slope = -0.5 / (r2 * np.sqrt(r2))
        px, py, pz = px + slope * X, py + slope * (Y - d), pz + slope * z
        pzz = pzz + slope * (1 - 3 * z * z / r2)
    expansion = 4 * pz / psi
    a = 4 * pzz / psi + 0.5 * expansion**2
    # psi is harmonic in three dimensions, so its Laplacian along the leaf is -pzz.
    curvature = 4 * (pzz / psi + (px * px + py * py) / psi**2) / psi**4
    along = X[:, 0]
    walls = [conformal_factor(end, along, z) ** 2 for end in (-10.0, 10.0)]
    walls += [conformal_factor(along, end, z) ** 2 for end in (-10.0, 10.0)]
    return -1 / (psi**4 * expansion), -a / expansion, curvature / (2 * expansion), walls


class Lapse(pde.PDEBase):  # type: ignore[misc]
    """The Hamiltonian constraint, with the walls' ghost cells set directly for speed."""

    def evolution_rate(self, state: Any, t: float = 0) -> Any:
        """Return dN/dt."""
        diffusion, linear, cubic, walls = coefficients(10 - t)
        n, padded, laplacian = state.data, np.pad(state.data, 1), np.empty_like(X)
        padded[0, 1:-1], padded[-1, 1:-1] = 2 * walls[0] - n[0], 2 * walls[1] - n[-1]
        padded[1:-1, 0] = 2 * walls[2] - n[:, 0]
        padded[1:-1, -1] = 2 * walls[3] - n[:, -1]
        LAPLACE(padded, laplacian)
        return pde.ScalarField(
            GRID, n * (linear + n * (diffusion * laplacian + cubic * n))
        )


def attempt(name: str, **options: Any) -> None:
    """Solve with SciPy's integrator, twice, and print the shorter time."""
    seconds = math.inf
    for _ in range(2):
        start = pde.ScalarField(GRID, conformal_factor(X, Y, 10) ** 2)
        began = time.perf_counter()
        end = Lapse().solve(
            start, t_range=9, tracker=None, solver="scipy", backend="numpy", **options
        )
        seconds = min(seconds, time.perf_counter() - began)
    error = np.sqrt(np.mean((end.data - conformal_factor(X, Y, 1) ** 2) ** 2))
    print(f"{name};{seconds};{error}", flush=True)


def main() -> None:
    """Try the stiff integrators. Explicit steps would have to be shorter than 1e-4."""
    line = scipy.sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(CELLS, CELLS))
    pattern = scipy.sparse.kronsum(line, line)
    for tolerance in (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5, 1e-6):
        accuracy = {"rtol": tolerance, "atol": 1e-2 * tolerance}
        for method in ("BDF", "Radau"):
            name = f"sparse {method}, rtol {tolerance:g}"
            attempt(name, method=method, jac_sparsity=pattern, **accuracy)
        name = f"banded LSODA, rtol {tolerance:g}"
        attempt(name, method="LSODA", lband=CELLS, uband=CELLS, **accuracy)


if __name__ == "__main__":
    main()
