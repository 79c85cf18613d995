//! A first guess at two holes on a circular orbit, which `solve` then corrects.
//!
//! A hole's `velocity` is the one that an observer beside it measures, so its momentum is γ M v. The masses m add up to 1,
//! ν is their product, u is 1 / separation, a = S / m, and A is the sum of the two a. The tangential and the outward
//! momentum are then about
//!
//! ```text
//! p / ν √u = 1 + (2 − ν) u − ¾ Σ (3 + m) a_z u^(3/2) + ¾ (A_z² − (A_x² + A_y²) / 2) u²
//! p_r / ν u² = 2.2 + 3.8 A_z √u
//! ```
//!
//! The terms of p in the spins are the leading post-Newtonian ones. The others are fitted to the orbits that `solve` finds
//! in the static slicing. A guess within about 1% saves it a second round of marches.

use leafwise_solver::Hole;

/// A binary of total mass 1 that turns about z. The first hole is the heavier.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub mass_ratio: f64,
    /// Each hole's S / m².
    pub spins: [[f64; 3]; 2],
    pub separation: f64,
}

impl Guess {
    /// The holes, on the x axis with their centre of mass at the origin.
    pub fn holes(&self) -> [Hole; 2] {
        let (masses, [outward, round]) = (self.masses(), self.momentum());
        [(0, 1.0), (1, -1.0)].map(|(hole, side)| {
            let energy = masses[hole].hypot(outward.hypot(round));
            Hole::new(masses[hole], [side * masses[1 - hole] * self.separation, 0.0, 0.0])
                .moving([side * outward / energy, side * round / energy, 0.0])
                .spinning(self.spins[hole].map(|part| masses[hole] * part))
        })
    }

    fn masses(&self) -> [f64; 2] {
        [self.mass_ratio, 1.0].map(|share| share / (1.0 + self.mass_ratio))
    }

    /// The outward and the tangential momentum of either hole.
    fn momentum(&self) -> [f64; 2] {
        let (m, u) = (self.masses(), self.separation.recip());
        let (nu, a) = (m[0] * m[1], [0, 1].map(|hole| self.spins[hole].map(|part| m[hole] * part)));
        let [x, y, z] = [0, 1, 2].map(|axis| a[0][axis] + a[1][axis]);

        let spin_orbit = -0.75 * ((3.0 + m[0]) * a[0][2] + (3.0 + m[1]) * a[1][2]) * u.powf(1.5);
        let spin_spin = 0.75 * (z * z - 0.5 * (x * x + y * y)) * u * u;
        [nu * u * u * (2.2 + 3.8 * z * u.sqrt()), nu * u.sqrt() * (1.0 + (2.0 - nu) * u + spin_orbit + spin_spin)]
    }
}
