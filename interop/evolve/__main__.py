"""Export a head-on pair, solved and unsolved, evolve both, draw them and judge them."""

import argparse
import json
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import bhahaha
import boxes
from nrpy_build import TARGET

from evolve import bssn, gates, picture, record, tracking

SUITE = Path(__file__).with_name("head-on.toml")
GRID = bssn.Grid(rhos=120, zs=480, half_width=30.0, rho_width=0.245, z_width=0.29)
INTERVAL = 0.25
# Roughly a horizon's coordinate radius in the exported data, over its mass.
RADIUS_PER_MASS = 1.3


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser("evolve", description=__doc__)
    parser.add_argument("program", type=Path, help="the leafwise program")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("reports/figures"),
        help="the folder for evolution.png and evolution.csv (default: %(default)s)",
    )
    parser.add_argument(
        "--refinement",
        type=float,
        default=1.0,
        help="multiplies the cells each way, from 0.5 to 4; the cost goes as its cube",
    )
    parsed = parser.parse_args()
    if not 0.5 <= parsed.refinement <= 4:
        parser.error("--refinement must be from 0.5 to 4")
    return parsed


def export(program: Path) -> tuple[dict[str, list[boxes.Box]], float]:
    """Return the solved and the unsolved data, and the ADM energy of the solved."""
    data = {}
    with tempfile.TemporaryDirectory(dir=TARGET) as scratch:
        summary = Path(scratch, "summary.json")
        options = {"solved": f"--summary={summary}", "unsolved": "--unsolved"}
        for label, option in options.items():
            folder = Path(scratch, label)
            subprocess.run(
                [program, "solve", SUITE, "--out", folder, option], check=True
            )
            data[label] = boxes.read(folder)
        return data, json.loads(summary.read_text())["adm"]["energy"]


def run(label: str, data: list[boxes.Box], refinement: float) -> record.History:
    """Evolve one set of data, and follow its horizons."""
    holes = tomllib.loads(SUITE.read_text())["problem"]["hole"]
    guesses = [(hole["position"][2], RADIUS_PER_MASS * hole["mass"]) for hole in holes]
    count = round(gates.END / INTERVAL)
    grid = GRID.refined(refinement)
    slices = bssn.evolve(partial(boxes.sample, data), grid, INTERVAL, count)
    return tracking.follow(label, bssn.until_a_crash(label, slices), guesses)


def main() -> None:
    """Build, export, evolve side by side, judge, and publish."""
    given = arguments()
    print("Generating and compiling NRPy's code, unless that was done.", flush=True)
    bhahaha.program()
    bssn.program()
    try:
        data, energy = export(given.program)
    except (OSError, subprocess.CalledProcessError) as cause:
        sys.exit(f"error: the pair was not exported: {cause}")
    with ThreadPoolExecutor() as pool:
        runs = pool.map(partial(run, refinement=given.refinement), data, data.values())
        histories = dict(zip(data, runs))

    verdicts = gates.judge(histories["solved"], histories["unsolved"], energy)
    for verdict in verdicts:
        print("pass:" if verdict.passed else "FAIL:", verdict.words)
    passed = all(verdict.passed for verdict in verdicts)
    record.publish(
        given.out if passed else record.FAILED,
        "evolution",
        partial(record.write_table, histories),
        partial(picture.draw, histories, energy),
    )
    if not passed:
        sys.exit("error: the evolution failed its gates")


if __name__ == "__main__":
    main()
