//! κ is free, and the constraints hold whatever it is. So it follows the solution, and steers the march:
//!
//! ```text
//! δκ = −(1 − e) (0.4 δK + 0.1 ⟨δK⟩)  +  ν div δk / N⁰        e = exp(−(b/r₁)⁸)      r₁ = max(2c, 4 Σ M)
//! ```
//!
//! The first term acts far out. With κ fixed, δK would fall only as 1/r, and the data would not be asymptotically flat
//! (Beyer, Escobar, Frauendiener and Ritchie, arXiv:1903.06329; Csukás and Rácz, arXiv:1911.02900).
//!
//! The second acts near holes of high spin, whose shift squeezes the waves in δk and δK faster than any degree resolves
//! them. It adds ν ∇ div δk to ∂_s δk, and so is a viscosity. It shortens the steps, so in the static slicing it ends soon
//! after the leaves have passed the holes.

use super::spheroids::Spheroids;
use crate::geometry::hole::Slicing;
use crate::number::Real;

/// What δκ takes of δK, and of its mean over the leaf.
const FOLLOWING: [f64; 2] = [0.4, 0.1];
/// The full ν in Kerr and Schild's slicing, and in the static one.
const VISCOSITY: f64 = 0.02;
const STATIC_VISCOSITY: f64 = 0.025;
/// In the static slicing it ends at about this part of the width of the last leaf that meets a horizon.
const VISCOUS_END: f64 = 0.8;
/// div δk is not smooth across the segment, so the viscosity starts at about this leaf.
const VISCOUS_START: f64 = 0.06;

/// The factors of δκ on one leaf.
#[derive(Clone, Copy)]
pub(super) struct Steering {
    of_trace: f64,
    term: f64,
    /// ν.
    pub viscosity: f64,
}

impl Spheroids {
    /// The leaf at which b = r₁.
    pub fn turning_leaf(&self) -> f64 {
        self.turning_radius().asinh()
    }

    /// r₁ / c.
    fn turning_radius(&self) -> f64 {
        (4.0 * self.mass / self.focus).max(2.0)
    }

    /// ν on the leaf with this `sinh` s, before the first term takes over.
    fn viscosity(&self, sinh: f64) -> f64 {
        let started = -self.whirl * (-(sinh.asinh() / VISCOUS_START).powi(4)).exp_m1();
        match self.slicing {
            Slicing::KerrSchild => VISCOSITY * started,
            Slicing::Static => {
                let end = VISCOUS_END * (self.horizon_reach().powi(2) - 1.0).sqrt();
                STATIC_VISCOSITY * started * (-(sinh / end).powi(8)).exp()
            }
        }
    }
}

impl Steering {
    /// For the leaf with this `sinh` s, on which δK has this `mean`.
    pub fn new(spheroids: &Spheroids, sinh: f64, mean: f64) -> Steering {
        let onset = (-(sinh / spheroids.turning_radius()).powi(8)).exp_m1();
        let viscosity = if spheroids.whirl > 0.0 { spheroids.viscosity(sinh) * (1.0 + onset) } else { 0.0 };
        Steering { of_trace: onset * FOLLOWING[0], term: onset * FOLLOWING[1] * mean, viscosity }
    }

    /// The first term of δκ, from δK.
    #[inline(always)]
    pub fn following<T: Real>(self, trace: T) -> T {
        trace * self.of_trace + self.term
    }

    /// δκ, from δK, div δk and N⁰.
    #[inline(always)]
    pub fn kappa<T: Real>(self, trace: T, divergence: T, lapse: T) -> T {
        self.following(trace) + divergence * lapse.recip() * self.viscosity
    }
}
