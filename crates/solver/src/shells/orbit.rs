//! Circular orbits by the effective potential (Cook, Phys. Rev. D 50, 5025).
//!
//! Among binaries with the same horizon masses, spins and angular momentum J, the circular orbit has the least energy E.
//! So E is stationary in the radial momentum and in the separation d. The derivatives are differences between marches of
//! low degree. In Newton's theory E is quadratic in 1/d, and its slope is linear in the square of the orbital angular
//! momentum, so in those variables long steps lose little.

use super::adjusting::{ControlError, Progress};
use super::space::Space;
use crate::diagnose::horizon::Effort;
use crate::geometry::hole::Hole;
use crate::geometry::vectors::{Vector, cross, dot3, identity, length, moved, unit};
use crate::number::Simd;

/// The steps of the differences: of 1/d, and of the radial and the tangential momentum, as parts of the tangential one.
const CLOSER: f64 = 0.08;
const OUTWARD: f64 = 0.06;
const FASTER: f64 = 0.02;
/// After a change of the momentum by less than this part of it, the next would be below the error of the differences.
const SETTLED: f64 = 0.015;
/// No round changes the angular momentum by more than this factor.
const LONGEST: f64 = 1.4;
/// A first guess is held within these multiples of Newton's tangential momentum.
const GUESSES: [f64; 2] = [0.8, 2.0];
/// The degree of the marches, for each unit of √(d / m) with the lighter mass, and its bounds.
const DEGREE: f64 = 6.5;
const DEGREES: [usize; 2] = [24, 96];

/// The motion that a [`Control`](crate::Control) is to find for two holes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Orbit {
    /// The separation stays, and the energy is the least for the angular momentum.
    Circular,
    /// The same, with the approach that radiation causes at leading order: (64/5) ν (M/d)³.
    Inspiral,
}

/// Two holes, and the directions of their relative motion.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub holes: [Hole; 2],
    /// From the second hole to the first, the way that the first moves round the second, and the orbit's axis.
    axes: [Vector; 3],
    separation: f64,
}

impl Motion {
    /// Holes that do not move round one another are taken to turn about z, or about x if they lie near the z axis.
    pub fn new(holes: [Hole; 2]) -> Motion {
        let apart = moved(holes[0].position, -1.0, holes[1].position);
        let radial = unit(apart);
        let turning = cross(radial, moved(holes[0].velocity, -1.0, holes[1].velocity));
        let default = identity()[if radial[2].abs() < 0.9 { 2 } else { 0 }];
        let tangent = unit(cross(if length(turning) > 1e-9 { turning } else { default }, radial));
        Motion { holes, axes: [radial, tangent, cross(radial, tangent)], separation: length(apart) }
    }

    fn mass(&self) -> f64 {
        self.holes[0].mass + self.holes[1].mass
    }

    fn reduced_mass(&self) -> f64 {
        self.holes[0].mass * self.holes[1].mass / self.mass()
    }

    fn centre(&self) -> Vector {
        moved(self.holes[1].position, self.holes[0].mass / self.mass() * self.separation, self.axes[0])
    }

    /// The radial and the tangential part of the relative momentum.
    fn momentum(&self) -> [f64; 2] {
        let [first, second] = self.holes.map(|hole| hole.proper_velocity());
        [0, 1].map(|axis| self.reduced_mass() * dot3(moved(first, -1.0, second), self.axes[axis]))
    }

    /// Kepler's frequency.
    fn kepler(&self) -> f64 {
        (self.mass() / self.separation.powi(3)).sqrt()
    }

    /// ∂E/∂m of each hole on Newton's circular orbit. The masses differ so little between marches that no more is needed.
    fn redshifts(&self) -> [f64; 2] {
        let of = |other: f64| 1.0 - other / self.separation * (1.0 + 0.5 * other / self.mass());
        [of(self.holes[1].mass), of(self.holes[0].mass)]
    }

    /// With this much more radial and tangential momentum.
    fn pushed(mut self, [radial, tangential]: [f64; 2]) -> Motion {
        let push = moved(moved([0.0; 3], radial, self.axes[0]), tangential, self.axes[1]);
        for (hole, side) in self.holes.iter_mut().zip([1.0, -1.0]) {
            let proper = moved(hole.proper_velocity(), side / hole.mass, push);
            hole.velocity = proper.map(|part| part / length(proper).hypot(1.0));
        }
        self
    }

    /// With 1/d larger by this `part` of it, and about the same angular momentum.
    fn closer(self, part: f64) -> Motion {
        let (centre, scale) = (self.centre(), (1.0 + part).recip());
        let mut closer = self.pushed([0.0, part * self.momentum()[1]]);
        for hole in &mut closer.holes {
            hole.position = moved(centre, scale, moved(hole.position, -1.0, centre));
        }
        Motion { separation: scale * self.separation, ..closer }
    }

    /// With a momentum from which the search can start.
    pub fn plausible(self) -> Motion {
        let (newton, [radial, tangential]) = (self.reduced_mass() * self.separation * self.kepler(), self.momentum());
        let [least, most] = GUESSES.map(|factor| factor * newton);
        self.pushed([radial.clamp(-0.5 * newton, 0.5 * newton) - radial, tangential.clamp(least, most) - tangential])
    }

    /// With the approach that radiation causes (Peters, Phys. Rev. 136, B1224).
    pub fn inspiralling(self) -> Motion {
        let approach = 12.8 * self.reduced_mass() * self.mass().powi(2) / self.separation.powi(3);
        self.pushed([-self.reduced_mass() * approach, 0.0])
    }

    /// Whether the holes move round one another.
    fn turns(&self) -> bool {
        self.momentum()[1] > 1e-6 * self.reduced_mass()
    }
}

/// What a march tells of a binary, in its rest frame.
#[derive(Clone, Copy)]
struct Reading {
    /// The energy, less what the horizons' masses add to it.
    energy: f64,
    /// J less the spins, along the orbit's axis.
    orbital: f64,
}

/// The energy at one separation, as a linear function of the orbital angular momentum.
struct Tangent {
    energy: f64,
    orbital: f64,
    frequency: f64,
}

impl Tangent {
    fn at(&self, orbital: f64) -> f64 {
        self.energy + self.frequency * (orbital - self.orbital)
    }

    /// It is really a chord, and lies this far above the energy, whose kinetic part is quadratic.
    fn sag(&self) -> f64 {
        0.5 * self.frequency * self.orbital * FASTER * FASTER
    }
}

/// The marches round one binary.
pub(super) struct Potential<'a> {
    space: &'a Space,
    motion: Motion,
    simd: Simd,
    progress: Progress<'a>,
}

/// The outcome of one round of the search.
pub(super) struct Round {
    pub motion: Motion,
    pub is_settled: bool,
    /// Whether the energy is a minimum in the separation, and not a maximum.
    pub is_stable: bool,
}

impl<'a> Potential<'a> {
    /// `None` unless `space` has two Kerr–Schild holes.
    pub fn new(space: &'a Space, simd: Simd, progress: Progress<'a>) -> Option<Potential<'a>> {
        Some(Potential { space, motion: Motion::new(space.pair()?), simd, progress })
    }

    /// One step of Newton's method: first in the radial momentum, and then in the tangential one.
    pub fn round(&self) -> Result<Round, ControlError> {
        let (here, momentum) = (self.read(self.motion)?, self.motion.momentum()[1]);
        let (outward, least) = self.radial_minimum(&here)?;
        let motion = self.motion.pushed([outward, 0.0]);

        let [near, far] = [self.tangent(motion.closer(CLOSER))?, self.tangent(motion.closer(-CLOSER))?];
        let (orbital, slope) = (here.orbital, near.at(here.orbital) - far.at(here.orbital));
        let square = 1.0 - 2.0 * slope / ((near.frequency - far.frequency) * orbital);
        let factor = square.clamp(LONGEST.powi(-2), LONGEST.powi(2)).sqrt();
        if !(outward + factor).is_finite() || near.frequency <= far.frequency {
            return Err(ControlError::NoOrbit);
        }
        Ok(Round {
            motion: motion.pushed([0.0, (factor - 1.0) * momentum]),
            is_settled: (outward / momentum).hypot(factor - 1.0) < SETTLED,
            is_stable: near.at(orbital) + far.at(orbital) > 2.0 * (least + near.sag()),
        })
    }

    /// The change of the radial momentum that gives the least energy, and that energy.
    fn radial_minimum(&self, here: &Reading) -> Result<(f64, f64), ControlError> {
        let step = OUTWARD * self.motion.momentum()[1];
        let rise = |side: f64| -> Result<f64, ControlError> {
            let there = self.read(self.motion.pushed([side * step, 0.0]))?;
            // The angular momentum hardly changes, so Kepler's frequency is good enough to make up for that.
            Ok(there.energy - self.motion.kepler() * (there.orbital - here.orbital) - here.energy)
        };
        let [inward, outward] = [rise(-1.0)?, rise(1.0)?];
        let (slope, curvature) = (0.5 * (outward - inward), outward + inward);
        if curvature <= 0.0 {
            return Err(ControlError::NoOrbit);
        }
        Ok((-step * slope / curvature, here.energy - 0.5 * slope * slope / curvature))
    }

    /// From a slower and a faster march at the separation of `motion`.
    fn tangent(&self, motion: Motion) -> Result<Tangent, ControlError> {
        let step = FASTER * motion.momentum()[1];
        let [slow, fast] = [self.read(motion.pushed([0.0, -step]))?, self.read(motion.pushed([0.0, step]))?];
        Ok(Tangent {
            energy: slow.energy.midpoint(fast.energy),
            orbital: slow.orbital.midpoint(fast.orbital),
            frequency: (fast.energy - slow.energy) / (fast.orbital - slow.orbital),
        })
    }

    fn read(&self, motion: Motion) -> Result<Reading, ControlError> {
        let data = self.space.with(&motion.holes)?.solve(self.degree(), self.simd, self.progress)?;
        let [first, second] = [data.own_horizon(0, Effort::Rough)?, data.own_horizon(1, Effort::Rough)?];
        let charges = data.charges();
        let about_centre = moved(charges.angular_momentum, -1.0, cross(motion.centre(), charges.momentum));
        let at_rest = (charges.energy.powi(2) - dot3(charges.momentum, charges.momentum)).sqrt();
        let weights = self.motion.redshifts();
        Ok(Reading {
            energy: at_rest - weights[0] * first.mass() - weights[1] * second.mass(),
            orbital: dot3(moved(moved(about_centre, -1.0, first.spin), -1.0, second.spin), motion.axes[2]),
        })
    }

    /// The smaller a hole looks from the middle, the more harmonics it takes.
    fn degree(&self) -> usize {
        let lighter = self.motion.holes[0].mass.min(self.motion.holes[1].mass);
        ((DEGREE * (self.motion.separation / lighter).sqrt()).round() as usize).clamp(DEGREES[0], DEGREES[1])
    }
}

impl Space {
    /// The orbital frequency Ω = ∂E/∂J, at fixed positions, masses and spins, from two marches of low degree.
    ///
    /// `None` unless there are two Kerr–Schild holes that move round one another.
    ///
    /// # Errors
    /// If a march stops, or a horizon is not found.
    pub fn orbital_frequency(&self, simd: Simd, progress: Progress<'_>) -> Result<Option<f64>, ControlError> {
        let Some(potential) = Potential::new(self, simd, progress).filter(|own| own.motion.turns()) else {
            return Ok(None);
        };
        Ok(Some(potential.tangent(potential.motion)?.frequency))
    }
}
