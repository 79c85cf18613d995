//! The energy of a circular orbit, from the Hamiltonian of SEOBNRv5 for spins along the axis.
//!
//! The formulas are those of Pompili et al., arXiv:2303.18039, with no radial momentum, and the calibrated numbers are
//! NRPy's copy of pySEOBNR's. Lengths are in units of the total mass M, and ℓ is the orbital angular momentum over μ M.

use std::f64::consts::{EULER_GAMMA, LN_2, PI};

/// The calibrated a₆, as a polynomial in ν.
const A6: [f64; 5] = [41.7877875, -3021.93382, 33414.4394, -169019.14, 329523.262];
/// The calibrated d_SO: each term's factor, and its powers of a₊, a₋ and ν.
const SPIN_ORBIT: [(f64, [i32; 3]); 20] = [
    (-37.6897780220529, [0, 0, 0]),
    (-177.334831768076, [0, 0, 1]),
    (679.521769948995, [0, 0, 2]),
    (478.546231305475, [0, 0, 3]),
    (-39.742317057316, [0, 1, 0]),
    (472.431937787377, [0, 1, 1]),
    (-1254.66845939312, [0, 1, 2]),
    (69.5461667822545, [0, 2, 0]),
    (-238.430383378296, [0, 2, 1]),
    (-7.71251231383957, [0, 3, 0]),
    (49.6299175121658, [1, 0, 0]),
    (-90.5790079104259, [1, 0, 1]),
    (-201.905934468847, [1, 0, 2]),
    (-85.8036338010274, [1, 1, 0]),
    (362.767393298729, [1, 1, 1]),
    (-17.2294679794015, [1, 2, 0]),
    (18.1783435552183, [2, 0, 0]),
    (-42.7601129678844, [2, 0, 1]),
    (-10.5225438990315, [2, 1, 0]),
    (-7.58458103577458, [3, 0, 0]),
];
/// The stable orbits are followed inward from this radius or beyond, by this factor at a time.
const FAR: f64 = 30.0;
const INWARD: f64 = 0.99;
/// A slope is a difference over this part of the variable, each way.
const STEP: f64 = 1e-4;

/// Two holes with spins along the axis of their orbit.
#[derive(Clone, Copy)]
pub(crate) struct Circular {
    mass: f64,
    /// The sum of the spins S.
    spin: f64,
    nu: f64,
    /// (m₁ − m₂) / M, for the heavier hole 1.
    delta: f64,
    /// (a₁ ± a₂) / M.
    plus: f64,
    minus: f64,
    a6: f64,
    spin_orbit: f64,
}

fn polynomial(factors: &[f64], x: f64) -> f64 {
    factors.iter().rev().fold(0.0, |sum, factor| sum * x + factor)
}

/// Where `is_beyond` becomes true between two `ends`, by bisection.
fn turning_point(mut ends: [f64; 2], is_beyond: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..32 {
        let middle = ends[0].midpoint(ends[1]);
        ends[usize::from(is_beyond(middle))] = middle;
    }
    ends[0].midpoint(ends[1])
}

impl Circular {
    /// From each hole's mass, and its spin S along the axis.
    pub fn new(mut holes: [(f64, f64); 2]) -> Circular {
        holes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let [(heavy, its_spin), (light, other_spin)] = holes;
        let mass = heavy + light;
        let (nu, [first, second]) = (heavy * light / (mass * mass), holes.map(|(own, spin)| spin / (own * mass)));
        let (plus, minus) = (first + second, first - second);
        let term = |&(factor, [i, j, k]): &(f64, [i32; 3])| factor * plus.powi(i) * minus.powi(j) * nu.powi(k);
        let (a6, spin_orbit) = (polynomial(&A6, nu), SPIN_ORBIT.iter().map(term).sum());
        Circular { mass, spin: its_spin + other_spin, nu, delta: (heavy - light) / mass, plus, minus, a6, spin_orbit }
    }

    /// Without the two terms that were fitted to evolutions. What that changes shows how much of the energy is unknown.
    pub fn uncalibrated(self) -> Circular {
        Circular { a6: 0.0, spin_orbit: 0.0, ..self }
    }

    /// The total energy of the stable circular orbit with the total angular momentum J; `None` if there is none.
    pub fn energy(&self, angular_momentum: f64) -> Option<f64> {
        let orbital = (angular_momentum - self.spin) / (self.nu * self.mass * self.mass);
        // Newton's orbit has the radius ℓ², and the true one is smaller.
        let mut orbits = self.stable_orbits(FAR.max(orbital * orbital));
        let (inner, _) = orbits.find(|&(radius, own)| own <= orbital && radius.is_finite())?;
        let radius = turning_point([inner, inner / INWARD], |radius| !self.is_repelled(radius, orbital));
        Some(self.total(radius, orbital))
    }

    /// The orbital frequency of the last stable orbit, to about 1%.
    pub fn last_frequency(&self) -> f64 {
        let (radius, orbital) = self.stable_orbits(FAR).last().unwrap_or_default();
        let [low, high] = [1.0 - STEP, 1.0 + STEP].map(|factor| self.total(radius, factor * orbital));
        (high - low) / (2.0 * STEP * orbital * self.nu * self.mass * self.mass)
    }

    /// The radius and the ℓ of each, from the radius `start` inward.
    ///
    /// Going inward ℓ falls, until the last stable orbit. Far within that the fit has other minima, which mean nothing.
    fn stable_orbits(&self, start: f64) -> impl Iterator<Item = (f64, f64)> {
        let orbit = |radius: f64| (radius, self.circling(radius));
        let next = move |&(radius, orbital): &(f64, f64)| Some(orbit(INWARD * radius)).filter(|next| next.1 < orbital);
        std::iter::successors(Some(orbit(start)), next)
    }

    /// The ℓ of the circular orbit of this `radius`.
    fn circling(&self, radius: f64) -> f64 {
        turning_point([0.5, 2.0].map(|factor| factor * radius.sqrt()), |orbital| self.is_repelled(radius, orbital))
    }

    fn is_repelled(&self, radius: f64, orbital: f64) -> bool {
        self.effective((1.0 + STEP) / radius, orbital) > self.effective((1.0 - STEP) / radius, orbital)
    }

    /// The energy of the whole binary.
    fn total(&self, radius: f64, orbital: f64) -> f64 {
        self.mass * (1.0 + 2.0 * self.nu * (self.effective(radius.recip(), orbital) - 1.0)).sqrt()
    }

    /// H_eff / μ at 1/r = `u`.
    fn effective(&self, u: f64, orbital: f64) -> f64 {
        let (kerr, turning) = ((self.plus * u).powi(2), (orbital * u).powi(2));
        let widening = 1.0 + kerr * (1.0 + 2.0 * u);
        let potential = (kerr + self.of_masses(u) + self.spin_spin(u)) / widening;
        (potential * (1.0 + turning / widening)).sqrt() + orbital * u.powi(3) * self.odd(u, turning) / widening
    }

    /// The potential A without spins: the (1, 5) Padé approximant of its series, with ln u taken for a constant.
    fn of_masses(&self, u: f64) -> f64 {
        let (nu, log, pi2) = (self.nu, u.ln(), PI * PI);
        let fifth = 2275.0 / 512.0 * pi2 - 4237.0 / 60.0 + 25.6 * EULER_GAMMA + 51.2 * LN_2 + 12.8 * log;
        let series = [
            1.0,
            -2.0,
            0.0,
            2.0 * nu,
            nu * (94.0 / 3.0 - 41.0 / 32.0 * pi2),
            nu * (fifth + nu * (41.0 / 32.0 * pi2 - 221.0 / 6.0)),
            nu * (self.a6 - (7004.0 / 105.0 + 28.8 * nu) * log),
        ];
        let mut inverse = [1.0; 7];
        for power in 1..inverse.len() {
            inverse[power] = -(1..=power).map(|lower| series[lower] * inverse[power - lower]).sum::<f64>();
        }
        // Times this factor, the series of 1/A has no sixth power.
        let slope = -inverse[6] / inverse[5];
        (1.0 + slope * u) / (polynomial(&inverse[..6], u) + slope * u * polynomial(&inverse[..5], u))
    }

    /// What the spins add to A beyond Kerr's own term.
    fn spin_spin(&self, u: f64) -> f64 {
        let Circular { nu, delta, plus, minus, .. } = *self;
        let combined = |[of_plus, mixed, of_minus]: [&[f64]; 3]| {
            let [of_plus, mixed, of_minus] = [of_plus, mixed, of_minus].map(|factors| polynomial(factors, nu));
            of_plus * plus * plus + mixed * delta * plus * minus + of_minus * minus * minus
        };
        let fourth = combined([&[9.0], &[-10.0], &[1.0, 4.0]]) / 8.0;
        let fifth = combined([&[-225.0, -175.0], &[234.0, -156.0], &[-9.0, -81.0, 84.0]]) / 64.0;
        u.powi(4) * (fourth + fifth * u)
    }

    /// The terms that are odd in the spins, where `turning` is (ℓ u)².
    fn odd(&self, u: f64, turning: f64) -> f64 {
        let Circular { nu, delta, plus, minus, .. } = *self;
        // Each gyrogravitomagnetic factor has these terms, times polynomials in ν.
        let terms = [0.25, turning / 32.0, u / 32.0, turning * turning / 256.0, turning * u / 768.0, u * u / 192.0];
        let factor = |of_terms: [&[f64]; 6]| -> f64 {
            terms.iter().zip(of_terms).map(|(term, factors)| term * polynomial(factors, nu)).sum()
        };
        let of_plus = factor([
            &[7.0],
            &[-15.0, -45.0],
            &[-3.0, 23.0],
            &[105.0, 150.0, 345.0],
            &[177.0, -1602.0, -1591.0],
            &[-15.0, -1062.0, 109.0],
        ]);
        let of_minus = factor([
            &[1.0],
            &[15.0, -9.0],
            &[3.0, 11.0],
            &[-105.0, -90.0, 75.0],
            &[-177.0, -210.0, -613.0],
            &[15.0, -6.0, 103.0],
        ]);
        let cubic = 0.25 * (plus * u).powi(2) * (delta * minus - plus);
        (of_plus + nu * self.spin_orbit * u.powi(3)) * plus + of_minus * delta * minus + cubic
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two masses, two spins S / m², J, and the energy that NRPy's Hamiltonian gives. `cargo xtask interop` has many more.
    const ORBITS: [([f64; 5], Option<f64>); 9] = [
        ([0.5, 0.5, 0.0, 0.0, 1.02], Some(0.991_040_993_793_797)),
        ([0.8, 0.2, 0.0, 0.0, 0.79], Some(0.996_337_909_826_353)),
        ([0.6, 1.5, -0.7, 0.9, 5.0], Some(2.080_010_895_554_941)),
        ([2.0, 1.0, -0.5, 0.8, 7.5], Some(2.979_397_769_469_702)),
        ([0.5, 0.5, 0.8, 0.8, 1.15], Some(0.982_837_462_707_162)),
        ([0.5, 0.5, 0.0, 0.0, 0.83], Some(0.984_174_438_398_348)),
        ([0.5, 0.5, 0.0, 0.0, 0.8], None),
        ([1.13, 4.03, 0.53, -0.32, 8.33], None),
        ([0.5, 0.5, 0.0, 0.0, 5.0], Some(0.999_685_673_738_067)),
    ];

    #[test]
    fn the_energies_are_those_of_nrpy() {
        for ([first, second, chi1, chi2, total], wanted) in ORBITS {
            let found = Circular::new([(first, chi1 * first * first), (second, chi2 * second * second)]).energy(total);
            assert!((found.unwrap_or(0.0) - wanted.unwrap_or(0.0)).abs() < 1e-12, "{found:?} and {wanted:?}");
        }
    }

    /// Round a Kerr hole it has Ω M = 1 / (r^(3/2) + χ), at r = 6 without spin and at r = 4.233 with χ = 0.5.
    #[test]
    fn a_light_companion_has_kerrs_last_orbit() {
        for (spin, radius) in [(0.0, 6.0_f64), (0.5, 4.233)] {
            let found = 2.0 * Circular::new([(2.0, 4.0 * spin), (2e-6, 0.0)]).last_frequency();
            assert!((found * (radius.powf(1.5) + spin) - 1.0).abs() < 0.01, "{found}");
        }
    }

    #[test]
    fn the_calibration_matters_only_a_little() {
        let [plain, spinning] = [0.0, 0.1].map(|spin| {
            let (orbits, total) = (Circular::new([(0.5, spin); 2]), 0.9 + 2.0 * spin);
            orbits.uncalibrated().energy(total).unwrap() - orbits.energy(total).unwrap()
        });
        assert!(
            (1e-7..1e-5).contains(&plain.abs()) && (1e-7..1e-5).contains(&spinning.abs()),
            "{plain:e} {spinning:e}"
        );
    }

    #[test]
    fn no_orbit_has_an_angular_momentum_that_is_negative_or_no_number() {
        let orbits = Circular::new([(0.5, 0.0); 2]);
        assert!([-1.02, 0.0, f64::NAN, f64::INFINITY].iter().all(|&total| orbits.energy(total).is_none()));
    }
}
