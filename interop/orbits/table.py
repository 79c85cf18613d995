"""The points of both sequences, and their CSV."""

import csv
from pathlib import Path
from typing import NamedTuple

from orbits.binary import Binary

OURS, BOWEN_YORK = "Leafwise", "Bowen-York"


class Point(NamedTuple):
    """One binary: whose data it is, what was asked for, and what was measured."""

    data: str
    spin: float
    separation: float
    binary: Binary
    # The same on a coarser grid, where that was solved.
    coarser: Binary | None = None


def write(points: list[Point], path: Path) -> None:
    """Write a row for each point. Beyond `mass`, the unit is that sum of horizon masses."""
    with path.open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        asked = ["data", "spin", "separation"]
        measured = ["adm_energy", "mass", "j", "binding_energy"]
        table.writerow([*asked, *measured, "excess", "excess_on_a_coarser_grid"])
        for data, spin, separation, binary, coarser in points:
            figures = (binary.energy, binary.mass, binary.j, binary.binding_energy)
            table.writerow(
                [data, f"{spin:g}", f"{separation:g}"]
                + [f"{figure:.8f}" for figure in figures]
                + [f"{binary.excess:.3e}", f"{coarser.excess:.3e}" if coarser else ""]
            )
