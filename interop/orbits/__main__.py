"""Solve sequences of circular orbits, ours and Bowen-York's, and draw their energies."""

import argparse
import itertools
import sys
from collections.abc import Iterator
from pathlib import Path

import bhahaha
import two_punctures

from orbits import bowen_york, ours, picture, table
from orbits.table import BOWEN_YORK, OURS, Point

SPINS = (0.0, 0.8)
SEPARATIONS = (8.0, 10.0, 12.0, 15.0, 20.0)


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser("orbits", description=__doc__)
    parser.add_argument("program", type=Path, help="the leafwise program")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("reports/figures"),
        help="the folder for orbits.png and orbits.csv (default: %(default)s)",
    )
    return parser.parse_args()


def measure(program: Path) -> Iterator[Point]:
    """Yield every point. Ours come first, so that a wrong program fails at once."""
    cases = list(itertools.product(SPINS, SEPARATIONS))
    for spin, separation in cases:
        yield Point(OURS, spin, separation, ours.measure(program, separation, spin))
    print("Bowen-York's data take minutes, unless they are cached.", flush=True)
    for spin, separation in cases:
        coarse, fine = bowen_york.measure(separation, spin)
        yield Point(BOWEN_YORK, spin, separation, fine, coarse)


def publish(points: list[Point], folder: Path) -> None:
    """Write the table and the picture, each under another name until both are whole."""
    rows, image = folder / "orbits.csv.partial", folder / "orbits.png.partial"
    table.write(points, rows)
    picture.draw(points, image)
    for path in (rows, image):
        print("Wrote", path.replace(path.with_suffix("")))


def main() -> None:
    """Measure, and publish."""
    given = arguments()
    points = []
    try:
        given.out.mkdir(parents=True, exist_ok=True)
        for point in measure(given.program.resolve()):
            case = f"{point.data}, spin {point.spin:g}, separation {point.separation:g}"
            print(f"{case}: excess {point.binary.excess:.2e}", flush=True)
            points.append(point)
        publish(points, given.out)
    except (OSError, ValueError, ours.Failed) as cause:
        sys.exit(f"error: {cause}")
    except two_punctures.NotSolved as cause:
        sys.exit(f"error: TwoPunctures failed: {cause}")
    except bhahaha.NotFound as cause:
        sys.exit(f"error: BHaHAHA found no horizon: {cause}")


if __name__ == "__main__":
    main()
