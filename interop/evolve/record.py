"""What an evolution leaves behind: its horizons, time by time."""

import csv
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from nrpy_build import TARGET

# The results of a failed run go here, and replace no earlier ones.
FAILED = TARGET.parent / "evolve-failed"

HOLES = ("upper", "lower")
COMMON = "common"


class Sighting(NamedTuple):
    """A horizon that was found: its area, and the z of its centroid."""

    area: float
    z: float

    @property
    def mass(self) -> float:
        """The irreducible mass, which is all the mass, since nothing spins."""
        return math.sqrt(self.area / (16 * math.pi))


class History(NamedTuple):
    """The times of the searches, and for each horizon's name what was found at which."""

    times: list[float]
    found: dict[str, dict[float, Sighting]]


def write_table(histories: dict[str, History], path: Path) -> None:
    """Write a CSV row for each sighting."""
    with path.open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["data", "horizon", "time", "area", "mass", "z"])
        for data, history in histories.items():
            for name, sightings in history.found.items():
                for time, seen in sightings.items():
                    numbers = (f"{n:z.7f}" for n in (seen.area, seen.mass, seen.z))
                    table.writerow([data, name, f"{time:g}", *numbers])


def publish(
    folder: Path, stem: str, write: Callable[[Path], None], draw: Callable[[Path], None]
) -> None:
    """Write a table and a picture, each under another name until both are whole."""
    folder.mkdir(parents=True, exist_ok=True)
    table, image = folder / f"{stem}.csv.partial", folder / f"{stem}.png.partial"
    write(table)
    draw(image)
    for path in (table, image):
        print("Wrote", path.replace(path.with_suffix("")))
