"""Heat flow in the unit square with py-pde, on cell centres. Usage: diffusion.py CELLS OUT"""

import sys

import numpy as np
import pde


def main() -> None:
    """Solve to t = 0.02 and write x, y and u for every cell."""
    cells = int(sys.argv[1])
    grid = pde.CartesianGrid([[0, 1], [0, 1]], cells)
    start = pde.ScalarField.from_expression(grid, "sin(pi * x) * sin(pi * y)")
    # Euler steps are of first order, so their length must go as h squared.
    steps = cells**2 // 8
    end = pde.DiffusionPDE(bc={"value": 0}).solve(
        start, t_range=0.02, dt=0.02 / steps, tracker=None, backend="numpy"
    )
    table = np.column_stack([grid.cell_coords.reshape(-1, 2), end.data.ravel()])
    np.savetxt(sys.argv[2], table, delimiter=",", header="x,y,u")


if __name__ == "__main__":
    main()
