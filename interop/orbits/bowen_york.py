"""Bowen-York's pair of equal holes in a circular orbit, measured by its horizons."""

import hashlib
import importlib.metadata
import json
import math
import os
from pathlib import Path

import bhahaha
import numpy as np
import two_punctures
from nrpy_build import TARGET
from nrpypn import NRPyPN_shortcuts as symbols
from nrpypn.PN_p_t import PN_p_t
from two_punctures import Grid, Puncture

from orbits.binary import Binary

CACHE = TARGET.parent / "orbits"
MASS = 0.5
# The bare mass is found on the coarse grid. What it misses does not enter the excess,
# which uses the masses as they are measured.
MASS_TOLERANCE = 1e-5
MOST_SOLVES = 8
COARSE, FINE = Grid(32, 32, 6), Grid(44, 44, 8)
# Twice the angles change a mass by 4e-9.
SEARCH = bhahaha.Search(
    inner=0.6, outer=1.4, radii=33, thetas=16, phis=32, tolerance=1e-6
)


def circular_momentum(separation: float, spin: float) -> float:
    """Return NRPyPN's tangential momentum. A radial one would only add energy."""
    series = PN_p_t(symbols.m1, symbols.m2, symbols.chi1U, symbols.chi2U, symbols.r)
    spins = {f"nchi{hole}{axis}": 0.0 for hole in "12" for axis in "xy"}
    spins |= {"nchi1z": spin, "nchi2z": spin}
    return float(symbols.num_eval(series.p_t, qmassratio=1, nr=separation, **spins))


def solve(
    separation: float, spin: float, momentum: float, bare_mass: float, grid: Grid
) -> Binary:
    """Solve once, and find one horizon. The other is its image under a half turn."""
    own_spin = spin * MASS**2
    first, second = (
        Puncture(
            bare_mass,
            place=(side * separation / 2, 0, 0),
            momentum=(0, side * momentum, 0),
            spin=(0, 0, own_spin),
        )
        for side in (1, -1)
    )
    solution = two_punctures.solve(first, second, grid)
    horizon = bhahaha.find(solution.data, np.array(first.place), bare_mass / 2, SEARCH)
    # Christodoulou's. A flat rotation's integral over any surface gives the puncture's spin.
    irreducible = horizon.irreducible_mass
    mass = math.hypot(irreducible, own_spin / (2 * irreducible))
    j = separation * momentum + 2 * own_spin
    return Binary(solution.adm_energy, j, mass, mass, own_spin, own_spin)


def with_horizon_masses(separation: float, spin: float) -> list[Binary]:
    """Adjust the bare mass by secants, and return the pair on both grids."""
    momentum = circular_momentum(separation, spin)
    # Kerr's horizon in isotropic coordinates, and Brill and Lindquist's mutual energy.
    bare_mass = MASS * math.sqrt(1 - spin**2) / (1 + MASS / (2 * separation))
    # Without spin, no bare mass would make no horizon. With it, that is a first guess.
    last_bare, last_mass = 0.0, 0.0
    for _ in range(MOST_SOLVES):
        coarse = solve(separation, spin, momentum, bare_mass, COARSE)
        if abs(coarse.mass1 - MASS) < MASS_TOLERANCE:
            return [coarse, solve(separation, spin, momentum, bare_mass, FINE)]
        slope = (coarse.mass1 - last_mass) / (bare_mass - last_bare)
        last_bare, last_mass = bare_mass, coarse.mass1
        bare_mass += (MASS - coarse.mass1) / slope
    raise two_punctures.NotSolved(f"no bare mass gives a horizon's mass of {MASS}")


def cache_file(separation: float, spin: float) -> Path:
    """Return a name that changes with anything that decides the result."""
    sources = [__file__, two_punctures.__file__, bhahaha.__file__]
    recipe = [
        [separation, spin, Binary._fields, importlib.metadata.version("nrpypn")],
        [Path(source).read_text() for source in sources],
        # These names hold NRPy's version, the drivers and the flags.
        [two_punctures.program().name, bhahaha.program().name],
    ]
    return CACHE / f"{hashlib.sha256(repr(recipe).encode()).hexdigest():.16}.json"


def measure(separation: float, spin: float) -> list[Binary]:
    """Return the pair on the coarse grid and on the fine one, from the cache if it can."""
    path = cache_file(separation, spin)
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}.partial")
        partial.write_text(json.dumps(with_horizon_masses(separation, spin)))
        partial.replace(path)
    return [Binary(*fields) for fields in json.loads(path.read_text())]
