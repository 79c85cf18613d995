//! Two holes on a circular orbit, by post-Newtonian theory.
//!
//! A hole's `velocity` is the one that an observer beside it measures, so its momentum is γ M v. That is set to the
//! momentum of the circular orbit, in the ADM gauge, to third order without spins and to leading order in them:
//!
//! ```text
//! p / ν √u = 1 + 2u + (42 − 43ν) u² / 16 + (480 + (163π² − 4556) ν + 104ν²) u³ / 128
//!              − ¾ Σ (3 + m) a_z u^(3/2) + ¾ (A_z² − (A_x² + A_y²) / 2) u²
//! ```
//!
//! The masses m add up to 1, ν is their product, u is 1 / separation, a = S / m, and A is the sum of the two a. The rate at
//! which a hole's coordinates change is a third lower at a separation of 10, and would leave too little angular momentum.

use std::f64::consts::PI;

use leafwise_solver::Hole;

/// A binary of total mass 1 that turns about z. The first hole is the heavier.
#[derive(Clone, Copy, Debug)]
pub struct Orbit {
    pub mass_ratio: f64,
    /// Each hole's S / m².
    pub spins: [[f64; 3]; 2],
    pub separation: f64,
}

impl Orbit {
    /// The holes, on the x axis with their centre of mass at the origin.
    pub fn holes(&self) -> [Hole; 2] {
        let (masses, momentum) = (self.masses(), self.momentum());
        [(0, 1.0), (1, -1.0)].map(|(hole, side)| {
            Hole::new(masses[hole], [side * masses[1 - hole] * self.separation, 0.0, 0.0])
                .moving([0.0, side * momentum / masses[hole].hypot(momentum), 0.0])
                .spinning(self.spins[hole].map(|part| masses[hole] * part))
        })
    }

    fn masses(&self) -> [f64; 2] {
        [self.mass_ratio, 1.0].map(|share| share / (1.0 + self.mass_ratio))
    }

    /// That of either hole.
    fn momentum(&self) -> f64 {
        let (m, u) = (self.masses(), self.separation.recip());
        let (nu, a) = (m[0] * m[1], [0, 1].map(|hole| self.spins[hole].map(|part| m[hole] * part)));
        let [x, y, z] = [0, 1, 2].map(|axis| a[0][axis] + a[1][axis]);

        let third = (480.0 + (163.0 * PI * PI - 4556.0) * nu + 104.0 * nu * nu) / 128.0;
        let of_masses = 1.0 + 2.0 * u + (42.0 - 43.0 * nu) / 16.0 * u * u + third * u.powi(3);
        let spin_orbit = -0.75 * ((3.0 + m[0]) * a[0][2] + (3.0 + m[1]) * a[1][2]) * u.powf(1.5);
        let spin_spin = 0.75 * (z * z - 0.5 * (x * x + y * y)) * u * u;
        nu * u.sqrt() * (of_masses + spin_orbit + spin_spin)
    }
}

#[cfg(test)]
mod tests {
    use leafwise_solver::Charges;
    use rstest::rstest;

    use super::*;

    /// The momenta are NRPyPN 2.0.2's, which has more terms in the spins.
    #[rstest]
    #[case(1.0, 10.0, [[0.0; 3]; 2], 0.096_257_808_9, 1e-8)]
    #[case(4.0, 12.0, [[0.0; 3]; 2], 0.054_592_390_0, 1e-8)]
    #[case(2.0, 20.0, [[0.0, 0.0, -0.6], [0.0, 0.0, 0.3]], 0.055_412_484, 2e-3)]
    #[case(1.0, 10.0, [[0.0, 0.0, 0.8]; 2], 0.091_011_382, 1.5e-2)]
    #[case(3.0, 15.0, [[0.0, 0.5, 0.2], [0.5, 0.0, 0.0]], 0.054_955_442, 2e-3)]
    fn the_momenta_are_those_of_a_circular_orbit(
        #[case] mass_ratio: f64,
        #[case] separation: f64,
        #[case] spins: [[f64; 3]; 2],
        #[case] momentum: f64,
        #[case] tolerance: f64,
    ) {
        let [first, second] = Orbit { mass_ratio, spins, separation }.holes();
        let [own, both] = [&[first][..], &[first, second]].map(|holes| Charges::of(holes).momentum[1]);
        assert!((own / momentum - 1.0).abs() < tolerance && both.abs() < 1e-15, "{own} and {both}");
        assert!((first.position[0] - second.position[0] - separation).abs() < 1e-12);
        assert!((first.mass * first.position[0] + second.mass * second.position[0]).abs() < 1e-12);
    }
}
