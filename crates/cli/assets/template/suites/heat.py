"""A stand-in for your solver: u_t = u_xx on [0, 1] from u = sin(pi x), up to t = 0.1."""

import math
import sys


def solve(cells: int) -> list[float]:
    """Return u at the nodes, from explicit steps whose length goes as h squared."""
    steps = math.ceil(cells * cells / 4)
    ratio = 0.1 / steps * cells * cells
    u = [math.sin(math.pi * i / cells) for i in range(cells + 1)]
    for _ in range(steps):
        inner = zip(u, u[1:], u[2:])
        u = [0.0, *(b + ratio * (a - 2 * b + c) for a, b, c in inner), 0.0]
    return u


def main() -> None:
    """Solve with the cells in the first argument, and write the file in the second."""
    cells = int(sys.argv[1])
    with open(sys.argv[2], "w", encoding="utf-8") as out:
        out.write("x,u\n")
        out.writelines(f"{i / cells!r},{u!r}\n" for i, u in enumerate(solve(cells)))


if __name__ == "__main__":
    main()
