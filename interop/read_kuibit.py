"""Print the exported HDF5 as kuibit sees it. Usage: read_kuibit.py FOLDER I J K NAME..."""

import sys

from kuibit.simdir import SimDir


def main() -> None:
    """Print one CSV row: the coordinates and the values at the node (I, J, K)."""
    folder, node, names = sys.argv[1], tuple(map(int, sys.argv[2:5])), sys.argv[5:]
    functions = SimDir(folder).gridfunctions.xyz
    arrays = [functions[name][0].get_level(0) for name in names]
    row = [*arrays[0].grid[node], *(array.data[node] for array in arrays)]
    print(",".join(["x", "y", "z", *names]))
    print(",".join(repr(float(value)) for value in row))


if __name__ == "__main__":
    main()
