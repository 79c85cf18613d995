"""Print the exported arrays as NumPy sees them. Usage: read_numpy.py FOLDER I J K NAME..."""

import sys
from pathlib import Path

import numpy as np


def main() -> None:
    """Print one CSV row: the coordinates and the values at the node (I, J, K)."""
    folder, names = Path(sys.argv[1]), sys.argv[5:]
    i, j, k = map(int, sys.argv[2:5])
    row = [np.load(folder / f"{axis}.npy")[n] for axis, n in zip("xyz", (i, j, k))]
    row += [np.load(folder / f"{name}.npy")[k, j, i] for name in names]
    print(",".join(["x", "y", "z", *names]))
    print(",".join(repr(float(value)) for value in row))


if __name__ == "__main__":
    main()
