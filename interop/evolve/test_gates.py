"""Show that each gate can fail, and fails alone, on made-up histories."""

import math
import unittest

from evolve.gates import judge
from evolve.record import COMMON, History, Sighting

TIMES = [step / 2 for step in range(45)]
MERGER = 8.0


def sighting(mass: float, z: float) -> Sighting:
    """Return a horizon of this mass."""
    return Sighting(16 * math.pi * mass**2, z)


def infall(drift: float, fall: float = 1.5) -> History:
    """Return holes that drift by `drift` up to t = 5, each fall by `fall`, and merge."""
    found = {COMMON: {t: sighting(0.95, 0) for t in TIMES if t >= MERGER}}
    for name, side in (("upper", 1), ("lower", -1)):
        found[name] = {
            t: sighting(0.5 * (1 + drift * t / 5), side * (2 - fall * t / MERGER))
            for t in TIMES
            if t <= MERGER
        }
    return History(list(TIMES), found)


class Gates(unittest.TestCase):
    """Each test spoils one thing in a pair of histories that passes."""

    def setUp(self) -> None:
        self.solved, self.unsolved, self.energy = infall(1e-4), infall(1e-2), 0.96

    def assert_fails(self, words: str) -> None:
        verdicts = judge(self.solved, self.unsolved, self.energy)
        failures = [verdict.words for verdict in verdicts if not verdict.passed]
        self.assertTrue(failures)
        for failure in failures:
            self.assertRegex(failure, words)

    def test_a_good_pair_passes_every_gate(self) -> None:
        verdicts = judge(self.solved, self.unsolved, self.energy)
        self.assertEqual([verdict.passed for verdict in verdicts], [True] * 7)

    def test_a_mass_that_strays_and_returns(self) -> None:
        for mass in (0.50055, 0.49945, math.nan):
            self.solved.found["lower"][3] = sighting(
                mass, self.solved.found["lower"][3].z
            )
            self.assert_fails("^solved, the lower mass")

    def test_unsolved_data_that_hold_too(self) -> None:
        self.unsolved = infall(9e-4)
        self.assert_fails("^unsolved")

    def test_unsolved_data_that_are_little_worse(self) -> None:
        self.solved, self.unsolved = infall(9e-4), infall(2e-3)
        self.assert_fails("^unsolved")

    def test_holes_that_hardly_fall(self) -> None:
        self.solved = infall(1e-4, fall=0.1)
        self.assert_fails("separation goes from 4.000 to 3.800")

    def test_holes_that_turn_back(self) -> None:
        self.solved.found["upper"][6] = sighting(0.5, 1.9)
        self.assert_fails("not steadily")

    def test_a_common_horizon_that_is_too_small(self) -> None:
        self.solved.found[COMMON][9] = sighting(0.7, 0)
        self.assert_fails("must exceed the holes'")

    def test_a_common_horizon_that_is_too_heavy(self) -> None:
        self.solved.found[COMMON][9] = sighting(0.961, 0)
        self.assert_fails("below the ADM energy")

    def test_no_common_horizon(self) -> None:
        self.solved.found[COMMON].clear()
        self.assert_fails("no common horizon")

    def test_a_horizon_that_is_not_found(self) -> None:
        for name, time in (("upper", 0), ("lower", 5), ("upper", 8), (COMMON, 22)):
            self.setUp()
            del self.solved.found[name][time]
            self.assert_fails(
                f" solved run's {name} horizon was not found at t = {time}"
            )

    def test_an_unsolved_horizon_that_is_not_found(self) -> None:
        del self.unsolved.found["upper"][4]
        self.assert_fails("unsolved run's upper horizon was not found at t = 4")

    def test_a_solved_run_that_ends_early(self) -> None:
        del self.solved.times[-1], self.solved.found[COMMON][22]
        self.assert_fails(" solved run ended before t = 22")

    def test_an_unsolved_run_that_ends_early(self) -> None:
        del self.unsolved.times[8:]
        self.assert_fails("unsolved run ended before t = 5")
