"""What is compared, on which grids, and what counts as an answer.

The claim is that our data hold less spurious energy than Bowen and York's. Each measure
is a norm of a signal that would all but vanish without such energy. Its error is the
same norm of the difference between the signals on the fine and the coarse grid.
"""

import math
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evolve import waves
from evolve.bssn import Grid

OURS, THEIRS = "Leafwise", "Bowen–York"

FINE = Grid(
    rhos=160,
    zs=720,
    half_width=64.0,
    rho_width=0.18,
    z_width=0.187,
    focus=5.7,
    mirrored=True,
)
# At fourth order or better, the difference between these two exceeds the fine one's error.
GRIDS = {"coarse": FINE.refined(0.8), "fine": FINE}
# The first lapse is this power of det h, as is usual for punctures.
LAPSE = -1 / 6

INTERVAL = 0.25
# The horizon is followed up to EARLY, and the wave on the sphere of RADIUS up to END.
EARLY = 20.0
END = 40.0
RADIUS = 20.0
# About a third of the angular frequency at which one hole rings.
LEAST_FREQUENCY = 0.3
# On the fine grid, each pair's first mass and spin S must be this close to those stated.
MATCH = 1e-3
# Ours must be smaller by this factor, after both errors are counted against it.
MARGIN = 2.0


class Hole(NamedTuple):
    """A horizon's irreducible mass, its angular momentum S, and the z of its centroid."""

    irreducible: float
    spin: float
    z: float

    @property
    def mass(self) -> float:
        """Christodoulou's mass."""
        return math.hypot(self.irreducible, self.spin / (2 * self.irreducible))

    @property
    def chi(self) -> float:
        """The spin over the mass squared."""
        return self.spin / self.mass**2


class Run(NamedTuple):
    """The upper hole, and rΨ4 at the sphere's nodes, at every INTERVAL from t = 0."""

    holes: list[Hole]
    wave: waves.Complex


# One pair's runs, by the names of their grids.
Runs = dict[str, Run]
Signal = NDArray[Any]


class Verdict(StrEnum):
    """What became of the claim."""

    CONFIRMED = "confirmed"
    NOT_CONFIRMED = "not confirmed"
    UNRESOLVED = "unresolved"


class Estimate(NamedTuple):
    """A measure on each grid, and the bounds that their difference puts on it."""

    fine: float
    coarse: float
    least: float
    most: float


def samples(end: float) -> int:
    """Return the number of slices from t = 0 to `end`."""
    return round(end / INTERVAL) + 1


def mass_change(run: Run) -> Signal:
    """Return the change in Christodoulou's mass, as a part of the first."""
    return np.array([hole.mass / run.holes[0].mass - 1 for hole in run.holes])


def spin_change(run: Run) -> Signal:
    """Return the change in S / M²."""
    return np.array([hole.chi - run.holes[0].chi for hole in run.holes])


def largest(signal: Signal) -> float:
    """Return the largest size."""
    return float(np.abs(signal).max())


def root_of_energy(wave: Signal) -> float:
    """Return the square root of the radiated energy, which is a norm."""
    return math.sqrt(waves.energy(wave, INTERVAL, LEAST_FREQUENCY))


class Measure(NamedTuple):
    """A power of a norm of a signal."""

    signal: Callable[[Run], Signal]
    norm: Callable[[Signal], float]
    power: int = 1

    def estimate(self, runs: Runs) -> Estimate:
        """Return the measure of one pair, with its bounds."""
        fine, coarse = self.signal(runs["fine"]), self.signal(runs["coarse"])
        size, error = self.norm(fine), self.norm(fine - coarse)
        norms = (size, self.norm(coarse), max(size - error, 0), size + error)
        return Estimate(*(norm**self.power for norm in norms))


MEASURES = {
    "change in mass": Measure(mass_change, largest),
    "change in spin": Measure(spin_change, largest),
    "radiated energy": Measure(lambda run: run.wave, root_of_energy, power=2),
}


def faults(runs: Runs, mass: float, spin: float) -> list[str]:
    """Return the reasons why a pair's runs cannot be compared, which leave all unresolved."""
    reasons = [
        f"the {grid} run crashed, or lost its horizon"
        for grid, run in runs.items()
        if len(run.holes) < samples(EARLY) or len(run.wave) < samples(END)
    ]
    for first in runs["fine"].holes[:1]:
        if not largest(np.array([first.mass / mass, first.spin / spin]) - 1) <= MATCH:
            reasons.append("the horizon does not start with the stated mass and spin")
    return reasons


def compare(ours: Estimate, theirs: Estimate) -> Verdict:
    """Judge one measure."""
    if MARGIN * ours.most < theirs.least:
        return Verdict.CONFIRMED
    if MARGIN * ours.least >= theirs.most:
        return Verdict.NOT_CONFIRMED
    return Verdict.UNRESOLVED


def conclude(verdicts: dict[str, Verdict]) -> Verdict:
    """Judge the claim. Any measure can deny it, and the horizon's two must confirm it."""
    if Verdict.NOT_CONFIRMED in verdicts.values():
        return Verdict.NOT_CONFIRMED
    if verdicts["change in mass"] == verdicts["change in spin"] == Verdict.CONFIRMED:
        return Verdict.CONFIRMED
    return Verdict.UNRESOLVED
