"""Print the apparent horizon that BHaHAHA finds in an HDF5 export of all of space.

usage: bhahaha_area.py FOLDER X Y Z RADIUS

The horizon must lie between 0.7 and 1.3 times RADIUS from the point, and the boxes must
reach three cells beyond 1.4 times it. Prints one CSV row, or exits with status 1 if the
search fails.
"""

import sys
from functools import partial
from pathlib import Path

import bhahaha
import boxes
import numpy as np

SEARCH = bhahaha.Search(
    inner=0.6, outer=1.4, radii=33, thetas=16, phis=32, tolerance=1e-6
)


def main() -> None:
    """Read, search and print."""
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    *centre, radius = map(float, sys.argv[2:])
    if not radius > 0:
        sys.exit("error: RADIUS must be positive")
    try:
        data = partial(boxes.sample, boxes.read(Path(sys.argv[1])))
        horizon = bhahaha.find(data, np.array(centre), radius, SEARCH)
    except (OSError, boxes.Outside) as cause:
        sys.exit(f"error: {cause}")
    except bhahaha.NotFound as cause:
        sys.exit(f"error: BHaHAHA found no horizon: {cause}")
    print(*horizon._fields, "irreducible_mass", sep=",")
    print(*horizon, horizon.irreducible_mass, sep=",")


if __name__ == "__main__":
    main()
