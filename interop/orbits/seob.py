"""The energy and frequency of a circular orbit, from NRPy's SEOBNRv5 Hamiltonian.

usage: python -m orbits.seob < LINES

Each line is "m1 m2 chi1 chi2 J": the masses, the spins S / m² along the orbit's axis, and
the total angular momentum, spins included. Prints "E Omega" for each, where E includes
the masses, or "none" if no stable circular orbit has that J.

The Hamiltonian and its calibration are those of Pompili et al., arXiv:2303.18039.
"""

import functools
import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import sympy
from nrpy.equations.seobnr.SEOBNRv5_aligned_spin_constants import (
    SEOBNR_aligned_spin_constants,
)
from nrpy.equations.seobnr.SEOBNRv5_aligned_spin_Hamiltonian import (
    SEOBNRv5_aligned_spin_Hamiltonian_quantities,
)

# The search for an orbit multiplies the radius by this, from step to step.
INWARD = 0.95
# Values of L / mu, from above that of any last stable orbit: Kerr's greatest is 4.23.
# They are close, since the gap between the true minima and the false can be narrow.
LADDER = [rung / 40 for rung in range(170, 0, -1)]


class Orbit(NamedTuple):
    """The total energy, and the orbital frequency dE/dJ."""

    energy: float
    frequency: float


class Holes(NamedTuple):
    """As the calibration takes them: m1 ≥ m2, m1 + m2 = 1, and spins measured along L."""

    m1: float
    m2: float
    chi1: float
    chi2: float


class Potential(NamedTuple):
    """The Hamiltonian H without radial momentum, at one radius, for a total mass of 1."""

    energy: float
    frequency: float
    # The first and second derivatives of H with the radius, over the reduced mass.
    slope: float
    curvature: float


@functools.cache
def hamiltonian() -> Callable[..., list[float]]:
    """Return the fields of `Potential` as a function of those of `Holes`, L / mu and r."""
    model = SEOBNRv5_aligned_spin_Hamiltonian_quantities()
    constants = SEOBNR_aligned_spin_constants()
    holes = [constants.m1, constants.m2, constants.chi1, constants.chi2]
    calibration = sympy.lambdify(holes, [constants.a6, constants.pyseobnr_dSO], "math")
    fields = [
        model.Hreal.subs(model.prstar, 0),
        model.dHreal_dpphi_circ,
        model.dHreal_dr_circ,
        model.dHreal_dr_dr_circ,
    ]
    symbols = [*sympy.symbols("a6 dSO", real=True), *holes, model.pphi, model.r]
    evaluate = sympy.lambdify(symbols, fields, "math", cse=True, docstring_limit=0)
    return lambda *given: evaluate(*calibration(*given[:4]), *given)


def potential(holes: Holes, orbital: float, radius: float) -> Potential:
    """Evaluate the Hamiltonian, with `orbital` for L / mu."""
    try:
        return Potential(*hamiltonian()(*holes, orbital, radius))
    except ValueError:
        # Within the horizon H is the root of a negative number.
        return Potential(math.nan, math.nan, math.nan, math.nan)


def outermost_minimum(holes: Holes, orbital: float) -> Potential | None:
    """Return the potential at its outermost minimum, if it has one.

    Going inward, r³ dH/dr falls. Either it reaches zero, at the orbit, or it turns first,
    and the holes plunge.
    """

    def is_outside(radius: float) -> bool:
        _, _, slope, curvature = potential(holes, orbital, radius)
        return slope > 0 and radius * curvature + 3 * slope > 0

    # Newton's orbit has the radius (L / mu)², and Einstein's a smaller one.
    outer = 2 * orbital**2 + 10
    while is_outside(inner := INWARD * outer):
        outer = inner
    while inner < (middle := (inner + outer) / 2) < outer:
        inner, outer = (inner, middle) if is_outside(middle) else (middle, outer)
    found = potential(holes, orbital, inner)
    return found if found.slope <= 0 else None


def circular(m1: float, m2: float, chi1: float, chi2: float, j: float) -> Orbit | None:
    """Return the stable circular orbit of total angular momentum `j`, if there is one."""
    if not (0 < m1 < math.inf and 0 < m2 < math.inf and math.isfinite(j)):
        raise ValueError("the masses must be positive, and they and J finite")
    if not (abs(chi1) <= 1 and abs(chi2) <= 1):
        raise ValueError("the spins must be from -1 to 1")
    total = m1 + m2
    orbital = (j - chi1 * m1**2 - chi2 * m2**2) / (m1 * m2)
    sense = math.copysign(1, orbital)
    pairs = [(m1 / total, sense * chi1), (m2 / total, sense * chi2)]
    (light, light_spin), (heavy, heavy_spin) = sorted(pairs)
    holes = Holes(heavy, light, heavy_spin, light_spin)

    # Far below the last stable orbit the fit has false minima, which no inspiral reaches.
    wider = (rung for rung in LADDER if rung > abs(orbital))
    if any(outermost_minimum(holes, rung) is None for rung in wider):
        return None
    found = outermost_minimum(holes, abs(orbital))
    if found is None:
        return None
    return Orbit(total * found.energy, sense * found.frequency / total)


def main() -> None:
    """Answer each line of the input."""
    if len(sys.argv) > 1:
        sys.exit(__doc__)
    for number, line in enumerate(sys.stdin, 1):
        try:
            m1, m2, chi1, chi2, j = map(float, line.split())
            orbit = circular(m1, m2, chi1, chi2, j)
        except (ValueError, ArithmeticError) as cause:
            sys.exit(
                f'error: line {number} is not a usable "m1 m2 chi1 chi2 J": {cause}'
            )
        print(*(orbit or ["none"]))


if __name__ == "__main__":
    main()
