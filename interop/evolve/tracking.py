"""Follow two holes through the slices of an evolution, and then their common horizon."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from bhahaha import Horizon, NotFound, Search, find

from evolve.record import COMMON, HOLES, History, Sighting
from evolve.slices import Slice, sample

# Eight cells in φ are the fewest with which BHaHAHA integrates to its full order.
ROUND_A_HOLE = Search(inner=0.5, outer=1.5, radii=41, thetas=16, phis=8, tolerance=1e-6)
# A new common horizon has a narrow waist.
ROUND_BOTH = Search(inner=0.2, outer=1.5, radii=66, thetas=32, phis=8, tolerance=1e-6)
# The common horizon is approached from outside, from a sphere this much larger than
# whatever was found last, so that the search stops at the outermost one.
CLEARANCE = 1.3

# The z and the radius of a sphere on the axis.
Sphere = tuple[float, float]


def sphere_of(horizon: Horizon) -> Sphere:
    """Return a sphere from which to search for this horizon again."""
    return horizon.z, (horizon.least_radius + horizon.greatest_radius) / 2


def look(now: Slice, sphere: Sphere, search: Search) -> Horizon | None:
    """Search from a sphere."""
    try:
        return find(
            partial(sample, now), np.array([0, 0, sphere[0]]), sphere[1], search
        )
    except NotFound:
        return None


def follow(label: str, slices: Iterable[Slice], guesses: list[Sphere]) -> History:
    """Search each slice, starting from `guesses` for the upper and the lower hole."""
    history = History([], {name: {} for name in (*HOLES, COMMON)})
    spheres = dict(zip(HOLES, guesses, strict=True))
    reach = max(abs(z) + radius for z, radius in guesses)
    for now in slices:
        holes = () if history.found[COMMON] else HOLES
        tried = {name: look(now, spheres[name], ROUND_A_HOLE) for name in holes}
        tried[COMMON] = look(now, (0, CLEARANCE * reach), ROUND_BOTH)
        found = {name: horizon for name, horizon in tried.items() if horizon}

        history.times.append(now.time)
        for name, horizon in found.items():
            history.found[name][now.time] = Sighting(horizon.area, horizon.z)
            spheres[name] = sphere_of(horizon)
        reach = max(
            (abs(h.z) + h.greatest_radius for h in found.values()), default=reach
        )
        if now.time.is_integer():
            masses = [f"{name} {h.irreducible_mass:.6f}" for name, h in found.items()]
            said = ", ".join(masses) or "none found"
            print(f"{label}, t = {now.time:g}: {said}", flush=True)
    return history
