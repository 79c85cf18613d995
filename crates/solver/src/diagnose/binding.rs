//! How tightly two holes are bound, and how much energy they have beyond that of a circular orbit.
//!
//! For given horizon masses, spins and angular momentum, a circular orbit has the least energy. What the data have above
//! that is eccentricity or spurious radiation. This *excess* does not depend on the coordinates.

use thiserror::Error;

use super::charges::Charges;
use super::circular::Circular;
use super::horizon::Horizon;
use crate::geometry::vectors::{Vector, cross, dot3, length, moved, unit};

/// A spin S / m² that is no further than this from the axis changes the energy by less than 10⁻⁹.
const TILT: f64 = 1e-3;
/// The spheres of the surface integrals leave at most this part of J uncertain.
const OF_ANGULAR_MOMENTUM: f64 = 1e-4;

/// Two holes in the frame of their centre of mass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Binding {
    /// The sum of the horizons' masses.
    pub mass: f64,
    /// The ADM energy less that mass. It is negative if they are bound.
    pub energy: f64,
    /// The size of J.
    pub angular_momentum: f64,
    /// The energy beyond that of a circular orbit.
    pub excess: Result<Excess, NoExcess>,
}

/// The ADM energy less that of SEOBNRv5's circular orbit with the same masses, spins and angular momentum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Excess {
    /// That difference.
    pub value: f64,
    /// What that model's calibration and the error of J could change. It leaves out the error of the march.
    pub uncertainty: f64,
}

/// Why a binary has no circular orbit to be compared with.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoExcess {
    /// The holes plunge.
    #[error("no stable circular orbit has so little angular momentum")]
    NoOrbit,
    /// The orbit precesses.
    #[error("a spin is not along the orbit's axis")]
    Tilted,
}

impl Binding {
    /// That of data with these `horizons` of their two holes, and these `charges`.
    pub fn new(horizons: [&Horizon; 2], charges: &Charges) -> Binding {
        let ([first, second], mass) = (horizons, horizons[0].mass() + horizons[1].mass());
        let centre = moved(first.centre, second.mass() / mass, moved(second.centre, -1.0, first.centre));
        let (at_rest, total) = charges.at_rest(centre);

        // The centre is Newton's, and so is uncertain by about the mass. A boost also changes J at second order.
        let speed = length(charges.momentum) / mass;
        let doubt = (OF_ANGULAR_MOMENTUM + speed * speed) * length(total) + speed * mass * mass;
        let excess = excess(horizons.map(|horizon| (horizon.mass(), horizon.spin)), total, doubt, at_rest);
        Binding { mass, energy: at_rest - mass, angular_momentum: length(total), excess }
    }

    /// The eccentricity that would account for all of the excess, in Newton's theory.
    pub fn eccentricity(&self) -> Option<f64> {
        let excess = self.excess.ok()?.value;
        Some((excess / (excess - self.energy)).max(0.0).sqrt())
    }
}

/// That of `holes`, each a mass and a spin S, with this `energy` and a `total` angular momentum that is known to within `doubt`.
fn excess(holes: [(f64, Vector); 2], total: Vector, doubt: f64, energy: f64) -> Result<Excess, NoExcess> {
    let orbital = holes.iter().fold(total, |left, (_, spin)| moved(left, -1.0, *spin));
    if length(orbital) <= holes[0].0 * holes[1].0 {
        // Every circular orbit has twice that, and here the axis may be round-off.
        return Err(NoExcess::NoOrbit);
    }
    let axis = unit(orbital);
    if holes.iter().any(|&(mass, spin)| length(cross(spin, axis)) > TILT * mass * mass) {
        return Err(NoExcess::Tilted);
    }
    let (orbits, along) = (Circular::new(holes.map(|(mass, spin)| (mass, dot3(spin, axis)))), dot3(total, axis));
    let circular = orbits.energy(along).ok_or(NoExcess::NoOrbit)?;
    // Where the other model has no orbit left, nothing of the binding energy is certain.
    let change = |other: Option<f64>| (other.unwrap_or(holes[0].0 + holes[1].0) - circular).abs();
    let uncertainty = change(orbits.uncalibrated().energy(along)) + change(orbits.energy(along + doubt));
    Ok(Excess { value: energy - circular, uncertainty })
}
