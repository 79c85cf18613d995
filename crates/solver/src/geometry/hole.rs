//! Black holes, and the ways to add them up.

use super::vectors::length;

/// A black hole at the instant t = 0, in units with G = c = 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hole {
    /// The rest mass M.
    pub mass: f64,
    /// The centre.
    pub position: [f64; 3],
    /// The velocity, as a fraction of the speed of light.
    pub velocity: [f64; 3],
    /// Kerr's a = J/M, in the hole's rest frame.
    pub spin: [f64; 3],
}

impl Hole {
    /// A hole at rest, without spin.
    pub fn new(mass: f64, position: [f64; 3]) -> Hole {
        Hole { mass, position, velocity: [0.0; 3], spin: [0.0; 3] }
    }

    /// The same hole with this velocity.
    pub fn moving(self, velocity: [f64; 3]) -> Hole {
        Hole { velocity, ..self }
    }

    /// The same hole with this spin.
    pub fn spinning(self, spin: [f64; 3]) -> Hole {
        Hole { spin, ..self }
    }

    pub(crate) fn lorentz_factor(&self) -> f64 {
        (1.0 - length(self.velocity).powi(2)).sqrt().recip()
    }

    /// γ v.
    pub(crate) fn proper_velocity(&self) -> [f64; 3] {
        self.velocity.map(|part| self.lorentz_factor() * part)
    }

    /// The first property that is unphysical, and why.
    pub(crate) fn fault(&self, metric: Metric) -> Option<(&'static str, String)> {
        let (mass, speed, spin) = (self.mass, length(self.velocity), length(self.spin));
        let at_rest = || "a Brill–Lindquist hole has neither velocity nor spin".to_owned();
        if !(mass > 0.0 && mass.is_finite()) {
            Some(("mass", format!("the mass must be positive and finite, not {mass}")))
        } else if !length(self.position).is_finite() {
            Some(("position", "the position must be finite".to_owned()))
        } else if speed >= 1.0 || speed.is_nan() {
            Some(("velocity", format!("the speed |v| = {speed} must be below 1, the speed of light")))
        } else if spin >= mass || spin.is_nan() {
            Some(("spin", format!("the spin |a| = {spin} must be below the mass {mass}")))
        } else if metric == Metric::BrillLindquist && speed > 0.0 {
            Some(("velocity", at_rest()))
        } else if metric == Metric::BrillLindquist && spin > 0.0 {
            Some(("spin", at_rest()))
        } else {
            None
        }
    }
}

/// How holes make up a metric.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// Kerr–Schild holes whose four-metrics are added, as in the paper.
    KerrSchild,
    /// Kerr–Schild holes whose h_ij − δ_ij and K_ij are added. This sum exists everywhere.
    KerrSchildAdm,
    /// Holes at a moment of time symmetry. An exact solution for any number of them.
    BrillLindquist,
}

/// The slices of each Kerr–Schild hole from which data on all of space are built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slicing {
    /// Kerr and Schild's own. Observers at rest in them are falling, so holes without a velocity approach one another.
    #[default]
    KerrSchild,
    /// Slices that turn into static ones away from the hole, with harmonic radii. They leave far less spurious energy.
    Static,
}
