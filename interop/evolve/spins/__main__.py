"""Evolve our spinning pair and TwoPunctures' on the same grids, and compare their junk."""

import argparse
import subprocess
import sys
from pathlib import Path

import bhahaha
import two_punctures

from evolve import bssn, record
from evolve.spins import pairs, picture, protocol, runs, table
from evolve.spins.protocol import OURS, THEIRS, Runs, Verdict


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser("evolve spins", description=__doc__)
    parser.add_argument("program", type=Path, help="the leafwise program")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("reports/figures"),
        help="the folder for evolution-spins.png and .csv (default: %(default)s)",
    )
    return parser.parse_args()


def evolve_all(program: Path) -> dict[str, Runs]:
    """Make both pairs, and evolve each on each grid, one after another."""
    made = {OURS: pairs.ours(program), THEIRS: pairs.bowen_york()}
    results: dict[str, Runs] = {}
    for name, pair in made.items():
        print(f"{name}: the ADM energy is {pair.adm_energy:.6f}", flush=True)
        results[name] = {
            size: runs.evolve(f"{name}, {size}", pair, grid)
            for size, grid in protocol.GRIDS.items()
        }
    return results


def judge(results: dict[str, Runs]) -> Verdict:
    """Print each measure and its verdict, and return that of the claim."""
    verdicts = {}
    for title, measure in protocol.MEASURES.items():
        found = {name: measure.estimate(each) for name, each in results.items()}
        verdicts[title] = protocol.compare(found[OURS], found[THEIRS])
        print(f"{title}: {verdicts[title]}")
        for name, (fine, coarse, least, most) in found.items():
            print(f"  {name}: {fine:.2e}, and {coarse:.2e} on the coarse grid;", end="")
            print(f" from {least:.2e} to {most:.2e}")
    return protocol.conclude(verdicts)


def main() -> None:
    """Build, evolve, publish whatever came out, and judge it."""
    given = arguments()
    print("Generating and compiling NRPy's code, unless that was done.", flush=True)
    for module in (bhahaha, bssn, two_punctures):
        module.program()
    try:
        results = evolve_all(given.program)
    except subprocess.CalledProcessError as cause:
        sys.exit(f"{cause.stderr or ''}error: {cause}")
    except (OSError, two_punctures.NotSolved, bhahaha.NotFound) as cause:
        sys.exit(f"error: the pairs were not made: {cause}")

    faults = [
        f"{name}: {fault}"
        for name, each in results.items()
        for fault in protocol.faults(each, pairs.MASS, pairs.SPIN)
    ]
    record.publish(
        record.FAILED if faults else given.out,
        "evolution-spins",
        lambda path: table.write(results, path),
        lambda path: picture.draw(results, path),
    )
    if faults:
        sys.exit(f"error: the claim is {Verdict.UNRESOLVED}; " + "; ".join(faults))
    print(f"The claim that our data hold less spurious energy is {judge(results)}.")


if __name__ == "__main__":
    main()
