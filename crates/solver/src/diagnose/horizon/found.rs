//! What a search for a horizon gives.

use std::f64::consts::PI;

use thiserror::Error;

use super::shape::Shape;
use crate::geometry::vectors::length;

/// An apparent horizon: a stable surface on which outgoing light has no expansion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Horizon {
    /// The proper area A.
    pub area: f64,
    /// The centroid of the coordinate volume within it.
    pub centre: [f64; 3],
    /// The spin S, from approximate Killing vectors. A hole's points along its axis in its own rest frame.
    pub spin: [f64; 3],
    /// How much A, as a part of itself, or S, as a part of the mass squared, changed with the surface's last harmonics.
    pub error: f64,
    pub(crate) shape: Shape,
}

impl Horizon {
    /// √(A / 16π).
    pub fn irreducible_mass(&self) -> f64 {
        (self.area / (16.0 * PI)).sqrt()
    }

    /// Christodoulou's mass: that of the Kerr hole with this area and this spin.
    pub fn mass(&self) -> f64 {
        self.irreducible_mass().hypot(0.5 * length(self.spin) / self.irreducible_mass())
    }

    /// Its point in a `direction` from the hole's position, or for a common horizon from a place among the holes.
    pub fn point(&self, direction: [f64; 3]) -> [f64; 3] {
        self.shape.point_towards(direction)
    }
}

/// How a search ended without a horizon. It does not show that there is none.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum NotFound {
    /// The trial surface reached the inside of a hole, or came to enclose other holes than it should.
    #[error("the trial surface ran into a hole")]
    Strayed,
    /// It grew a neck.
    #[error("the trial surface pinched off")]
    Pinched,
    /// It kept moving.
    #[error("the trial surface did not settle")]
    Unsettled,
    /// It settled, but changed too much with more harmonics. Holds the relative change.
    #[error("the trial surface settled, but is too distorted to be measured to better than {0:.0e}")]
    Unresolved(f64),
}
