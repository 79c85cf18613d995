"""Write what the runs measured as CSV."""

import csv
from itertools import zip_longest
from pathlib import Path

from evolve import waves
from evolve.spins.protocol import INTERVAL, Runs

OF_A_HOLE = ("irreducible", "mass", "spin", "chi", "z")


def write(results: dict[str, Runs], path: Path) -> None:
    """Write a row for each slice. The hole's columns are empty once it is not followed."""
    with path.open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["data", "grid", "time", *OF_A_HOLE, "rms_r_psi4"])
        for name, runs in results.items():
            for grid, run in runs.items():
                for index, (hole, wave) in enumerate(zip_longest(run.holes, run.wave)):
                    horizon = [
                        f"{getattr(hole, key):.7f}" if hole else "" for key in OF_A_HOLE
                    ]
                    time, strength = index * INTERVAL, waves.strength(wave)
                    table.writerow(
                        [name, grid, f"{time:g}", *horizon, f"{strength:.4e}"]
                    )
