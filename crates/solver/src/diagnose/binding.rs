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
    /// What is left of that if tilted spins account for all that they can.
    least_excess: Option<f64>,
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
        let apart = moved(second.centre, -1.0, first.centre);
        let (at_rest, total) = charges.at_rest(moved(first.centre, second.mass() / mass, apart));

        // The centre is Newton's, and so is uncertain by about the mass. A boost also changes J at second order.
        let speed = length(charges.momentum) / mass;
        let doubt = (OF_ANGULAR_MOMENTUM + speed * speed) * length(total) + speed * mass * mass;
        let holes = horizons.map(|horizon| (horizon.mass(), horizon.spin));
        let against = Comparison::new(holes, total, doubt, at_rest).ok_or(NoExcess::NoOrbit);

        // At leading order, spins across the axis add at most μ M A² / d³ to the energy, where A is the sum of their a.
        let pull = first.mass() * second.mass() / length(apart).powi(3);
        Binding {
            mass,
            energy: at_rest - mass,
            angular_momentum: length(total),
            excess: against.and_then(|found| if found.is_tilted { Err(NoExcess::Tilted) } else { Ok(found.excess) }),
            least_excess: against.ok().map(|found| found.excess.value - pull * found.across.powi(2)),
        }
    }

    /// The eccentricity that would account for all of the excess, in Newton's theory. With tilted spins it accounts for
    /// what they cannot. `None` if the holes plunge.
    pub fn eccentricity(&self) -> Option<f64> {
        let excess = self.least_excess?.max(0.0);
        Some((excess / (excess - self.energy)).sqrt())
    }
}

/// A binary beside the circular orbit whose spins are the parts of its own along the axis.
#[derive(Clone, Copy)]
struct Comparison {
    excess: Excess,
    is_tilted: bool,
    /// The sum of the sizes of the holes' a across the axis.
    across: f64,
}

impl Comparison {
    /// For `holes`, each a mass and a spin S, with this `energy` and a `total` angular momentum that is known to within
    /// `doubt`. `None` if there is no such orbit.
    fn new(holes: [(f64, Vector); 2], total: Vector, doubt: f64, energy: f64) -> Option<Comparison> {
        let axis = unit(holes.iter().fold(total, |left, (_, spin)| moved(left, -1.0, *spin)));
        let (orbits, along) = (Circular::new(holes.map(|(mass, spin)| (mass, dot3(spin, axis)))), dot3(total, axis));
        let circular = orbits.energy(along)?;
        // Where the other model has no orbit left, nothing of the binding energy is certain.
        let change = |other: Option<f64>| (other.unwrap_or(holes[0].0 + holes[1].0) - circular).abs();
        let uncertainty = change(orbits.uncalibrated().energy(along)) + change(orbits.energy(along + doubt));
        let across = holes.map(|(mass, spin)| length(cross(spin, axis)) / mass);
        Some(Comparison {
            excess: Excess { value: energy - circular, uncertainty },
            is_tilted: across.iter().zip(holes).any(|(&across, (mass, _))| across > TILT * mass),
            across: across[0] + across[1],
        })
    }
}
