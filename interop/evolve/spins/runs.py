"""Evolve one pair, and measure its upper horizon and its radiation."""

from functools import partial
from typing import NamedTuple

import numpy as np
from bhahaha import Data, Horizon, NotFound, find

from evolve import bssn, waves
from evolve.slices import sample
from evolve.spheres import angular_momentum
from evolve.spins import protocol
from evolve.spins.protocol import Hole, Run
from evolve.tracking import ROUND_A_HOLE, Sphere, sphere_of


class Pair(NamedTuple):
    """Data that are symmetric about z = 0, with a sphere close to their upper horizon."""

    data: Data
    upper: Sphere
    adm_energy: float


def weigh(data: Data, near: Sphere) -> tuple[Hole, Horizon]:
    """Find a horizon from a sphere and measure it, or raise `NotFound`."""
    found = find(data, np.array([0, 0, near[0]]), near[1], ROUND_A_HOLE)
    spin = angular_momentum(data, found.z, found.greatest_radius)
    return Hole(found.irreducible_mass, spin, found.z), found


def evolve(label: str, pair: Pair, grid: bssn.Grid) -> Run:
    """Return what was measured. A crash or a lost horizon leaves its series short."""
    count = protocol.samples(protocol.END) - 1
    slices = bssn.evolve(pair.data, grid, protocol.INTERVAL, count, protocol.LAPSE)
    holes: list[Hole] = []
    wave = []
    near: Sphere | None = pair.upper
    for now in bssn.until_a_crash(label, slices):
        data = partial(sample, now)
        wave.append(waves.psi4(data, protocol.RADIUS))
        if near and now.time <= protocol.EARLY:
            try:
                hole, found = weigh(data, near)
                holes.append(hole)
                near = sphere_of(found)
            except NotFound as cause:
                print(f"{label}, t = {now.time:g}: no horizon was found: {cause}")
                near = None
        if now.time % 5 == 0:
            print(f"{label}, t = {now.time:g} of {protocol.END:g}", flush=True)
    return Run(holes, np.array(wave))
