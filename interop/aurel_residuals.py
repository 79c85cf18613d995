"""Print the constraint residuals that aurel finds. Usage: aurel_residuals.py FOLDER"""

import contextlib
import sys

import aurel
import h5py
import numpy as np

# The block that is measured, and the nodes around it that nested differences reach.
LOW, HIGH = np.array([-4.0, -4.0, 2.0]), np.array([4.0, 4.0, 3.0])
HALO = 4
PAIRS = ["xx", "xy", "xz", "yy", "yz", "zz"]


def main() -> None:
    """Print one CSV row: the root mean squares of both constraints over the block."""
    with h5py.File(f"{sys.argv[1]}/admbase-data.h5") as file:
        origin, delta = (file["fields/gxx"].attrs[key] for key in ("origin", "delta"))
        first = np.rint((LOW - origin) / delta).astype(int) - HALO
        stop = np.rint((HIGH - origin) / delta).astype(int) + HALO + 1
        block = tuple(slice(a, b) for a, b in zip(first[::-1], stop[::-1]))
        names = [tensor + pair for tensor in "gk" for pair in PAIRS]
        arrays = {name: file[f"fields/{name}"][block].T for name in names}

    grid = {}
    for n, axis in enumerate("xyz"):
        grid[f"N{axis}"] = int(stop[n] - first[n])
        grid[f"{axis}min"] = origin[n] + first[n] * delta[n]
        grid[f"d{axis}"] = delta[n]
    with contextlib.redirect_stdout(sys.stderr):
        differences = aurel.FiniteDifference(grid, fd_order=4, verbose=False)
        core = aurel.AurelCore(differences, verbose=False, vacuum=True)
        core.data.update(arrays)
        core.freeze_data()
        momentum = np.linalg.norm(core["Momentumup3"], axis=0)
        residuals = [core["Hamiltonian"], momentum]

    # Weights of one half on the block's faces keep its volume the same on every grid.
    inner = (slice(HALO, -HALO),) * 3
    weights = np.ones(())
    for count in residuals[0][inner].shape:
        weights = np.multiply.outer(weights, [0.5, *[1.0] * (count - 2), 0.5])
    means = (np.average(r[inner] ** 2, weights=weights) for r in residuals)
    print("hamiltonian,momentum")
    print(",".join(repr(float(np.sqrt(mean))) for mean in means))


if __name__ == "__main__":
    main()
