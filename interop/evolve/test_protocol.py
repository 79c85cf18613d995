"""Show that the comparison of spinning pairs can end each way, on made-up runs."""

import unittest

import numpy as np

from evolve.spheres import SINES
from evolve.spins import protocol
from evolve.spins.protocol import MEASURES, Hole, Run, Runs, Verdict

FIRST = Hole(irreducible=0.2**0.5, spin=0.2, z=6)


def run(junk: float) -> Run:
    """Return a run whose horizon grows, and whose wave is strong, in proportion to `junk`."""
    growth = np.linspace(1, 1 + junk, protocol.samples(protocol.EARLY))
    holes = [FIRST._replace(irreducible=FIRST.irreducible * each) for each in growth]
    times = protocol.INTERVAL * np.arange(protocol.samples(protocol.END))
    return Run(holes, junk * np.outer(np.exp(1j * times), SINES**2))


def pair(fine: float, coarse: float) -> Runs:
    """Return a run on each grid."""
    return {"fine": run(fine), "coarse": run(coarse)}


class Protocol(unittest.TestCase):
    """Each test sets a pair of ours against one whose junk is 0.01."""

    def assert_all(self, ours: Runs, verdict: Verdict) -> None:
        theirs = pair(0.01, 0.0101)
        verdicts = {
            title: protocol.compare(measure.estimate(ours), measure.estimate(theirs))
            for title, measure in MEASURES.items()
        }
        self.assertEqual(set(verdicts.values()), {verdict})
        self.assertEqual(protocol.conclude(verdicts), verdict)

    def test_much_less_junk_confirms(self) -> None:
        self.assert_all(pair(0.001, 0.002), Verdict.CONFIRMED)

    def test_nearly_as_much_does_not(self) -> None:
        self.assert_all(pair(0.009, 0.0091), Verdict.NOT_CONFIRMED)

    def test_grids_that_disagree_resolve_nothing(self) -> None:
        self.assert_all(pair(0.001, -0.007), Verdict.UNRESOLVED)

    def test_radiation_alone_can_deny_the_claim(self) -> None:
        verdicts = dict.fromkeys(MEASURES, Verdict.CONFIRMED)
        verdicts["radiated energy"] = Verdict.NOT_CONFIRMED
        self.assertEqual(protocol.conclude(verdicts), Verdict.NOT_CONFIRMED)

    def test_a_short_run_or_another_hole_is_a_fault(self) -> None:
        runs = pair(0.01, 0.01)
        self.assertEqual(protocol.faults(runs, 0.5, 0.2), [])
        self.assertTrue(protocol.faults(runs, 0.501, 0.2))
        self.assertTrue(protocol.faults(runs, 0.5, 0.201))
        runs["coarse"].holes.pop()
        self.assertTrue(protocol.faults(runs, 0.5, 0.2))
