"""Judge the two evolutions. Each test is written so that a NaN fails it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from evolve.record import COMMON, HOLES, History

# Up to the time EARLY each solved hole's mass holds to DRIFT, as a part of its first.
EARLY = 5.0
DRIFT = 1e-3
# Each unsolved hole breaks that limit, and drifts this many times as far as the solved.
WORSE = 5.0
# The shift starts from zero, and before this time the holes' coordinates hardly move.
RELEASE = 1.0
# The solved run must get this far. The unsolved is needed only up to EARLY.
END = 22.0


class Verdict(NamedTuple):
    """Whether a gate was passed, and what was measured for it."""

    passed: bool
    words: str


def gaps(
    label: str, history: History, name: str, start: float, end: float
) -> list[Verdict]:
    """Return a failure unless the horizon was found at every time from `start` to `end`."""
    if not history.times or history.times[-1] < end:
        return [Verdict(False, f"the {label} run ended before t = {end:g}")]
    needed = [time for time in history.times if start <= time <= end]
    lost = [time for time in needed if time not in history.found[name]]
    words = f"the {label} run's {name} horizon was not found at t = "
    return [Verdict(False, words + ", ".join(f"{t:g}" for t in lost))] if lost else []


def changes(history: History, name: str) -> list[float]:
    """Return how far a hole's mass is from its first, as a part of it, at each early time."""
    seen = history.found[name]
    early = [time for time in history.times if time <= EARLY]
    return [abs(seen[time].mass / seen[0].mass - 1) for time in early]


def masses_hold(solved: History, unsolved: History) -> Iterator[Verdict]:
    """Judge the early masses, hole by hole."""
    for name in HOLES:
        lost = gaps("solved", solved, name, 0, EARLY)
        lost += gaps("unsolved", unsolved, name, 0, EARLY)
        yield from lost
        if lost:
            continue
        good, bad = changes(solved, name), changes(unsolved, name)
        yield Verdict(
            all(change <= DRIFT for change in good),
            f"solved, the {name} mass drifts by {max(good):.4%} up to t = {EARLY:g};"
            f" the limit is {DRIFT:.1%}",
        )
        least = max(DRIFT, WORSE * max(good))
        yield Verdict(
            max(bad) > least,
            f"unsolved, the {name} mass drifts by {max(bad):.4%};"
            f" visibly worse is above {least:.4%}",
        )


def holes_fall(solved: History, merger: float) -> Verdict:
    """Judge the separation, which must shrink at every step, and to less than half."""
    upper, lower = (solved.found[name] for name in HOLES)
    apart = {t: upper[t].z - lower[t].z for t in solved.times if t <= merger}
    falling = [distance for time, distance in apart.items() if time >= RELEASE]
    steadily = all(later < earlier for earlier, later in pairwise(falling))
    return Verdict(
        steadily and apart[merger] < apart[0] / 2,
        f"the separation goes from {apart[0]:.3f} to {apart[merger]:.3f},"
        f" {'steadily' if steadily else 'not steadily'}; it must fall steadily, to below half",
    )


def holes_merge(solved: History, adm_energy: float) -> Iterator[Verdict]:
    """Judge the fall, and the common horizon from when it is first found to the end."""
    common = solved.found[COMMON]
    if not common:
        yield Verdict(False, "no common horizon was found in the solved run")
        return
    merger = min(common)
    lost = gaps("solved", solved, COMMON, merger, END)
    for name in HOLES:
        lost += gaps("solved", solved, name, 0, merger)
    yield from lost
    if lost:
        return
    yield holes_fall(solved, merger)
    both = sum(solved.found[name][merger].area for name in HOLES)
    areas, masses = zip(*((seen.area, seen.mass) for seen in common.values()))
    yield Verdict(
        all(area > both for area in areas),
        f"the common horizon, found from t = {merger:g}, has an area of at least"
        f" {min(areas):.3f}; it must exceed the holes' {both:.3f}",
    )
    yield Verdict(
        all(mass < adm_energy for mass in masses),
        f"the common horizon's mass reaches {max(masses):.6f};"
        f" it must stay below the ADM energy, {adm_energy:.6f}",
    )


def judge(solved: History, unsolved: History, adm_energy: float) -> list[Verdict]:
    """Return the verdict of every gate. A horizon that is needed and was not found fails."""
    return [*masses_hold(solved, unsolved), *holes_merge(solved, adm_energy)]
