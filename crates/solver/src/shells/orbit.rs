//! Circular orbits by the effective potential (Cook, Phys. Rev. D 50, 5025).
//!
//! Among binaries with the same horizon masses, spins and angular momentum J, the circular orbit has the least energy E.
//! So E is stationary in the radial momentum and in the separation d. The derivatives are differences between marches of
//! low degree. In Newton's theory E is quadratic in 1/d, and its slope is linear in the square of the orbital angular
//! momentum, so in those variables long steps lose little.

use super::adjusting::{ControlError, Progress};
use super::motion::Motion;
use super::space::Space;
use crate::diagnose::circular::Circular;
use crate::diagnose::horizon::Effort;
use crate::geometry::vectors::{dot3, moved};
use crate::number::Simd;

/// The steps of the differences: of 1/d, and of the radial and the tangential momentum, as parts of the tangential one.
const CLOSER: f64 = 0.08;
const OUTWARD: f64 = 0.06;
const FASTER: f64 = 0.02;
/// After a change of the momentum by less than this part of it, the next would be below the error of the differences.
const SETTLED: f64 = 0.015;
/// No round changes the angular momentum by more than this factor.
const LONGEST: f64 = 1.4;
/// The degree of the marches, for each unit of √(d / m) with the lighter mass, and its bounds.
const DEGREE: f64 = 5.0;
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
        let outward = self.radial_minimum(&here)?;
        let motion = self.motion.pushed([outward, 0.0]);

        let [near, far] = [self.tangent(motion.closer(CLOSER))?, self.tangent(motion.closer(-CLOSER))?];
        let (orbital, slope) = (here.orbital, near.at(here.orbital) - far.at(here.orbital));
        let square = 1.0 - 2.0 * slope / ((near.frequency - far.frequency) * orbital);
        let factor = square.clamp(LONGEST.powi(-2), LONGEST.powi(2)).sqrt();
        if !(factor.is_finite() && near.frequency > far.frequency) {
            return Err(ControlError::NoOrbit);
        }
        Ok(Round {
            motion: motion.pushed([0.0, (factor - 1.0) * momentum]),
            is_settled: (outward / momentum).hypot(factor - 1.0) < SETTLED,
            is_stable: self.is_stable(factor * orbital, near.frequency.midpoint(far.frequency)),
        })
    }

    /// Whether an orbit lies outside the last stable one of SEOBNRv5, in its `orbital` angular momentum and its `frequency`.
    ///
    /// The data cannot tell. The spurious energy of close holes rises so steeply that the energy has a minimum in the
    /// separation even where they plunge. Only the spins' parts along the axis are counted.
    fn is_stable(&self, orbital: f64, frequency: f64) -> bool {
        let holes = self.motion.holes.map(|hole| (hole.mass, hole.mass * dot3(hole.spin, self.motion.axes[2])));
        let orbits = Circular::new(holes);
        orbits.energy(orbital + holes[0].1 + holes[1].1).is_some() && frequency < orbits.last_frequency()
    }

    /// The change of the radial momentum that gives the least energy.
    fn radial_minimum(&self, here: &Reading) -> Result<f64, ControlError> {
        let step = OUTWARD * self.motion.momentum()[1];
        // The angular momentum hardly changes, so Kepler's frequency is good enough to make up for that.
        let rise = |there: Reading| there.energy - here.energy - self.motion.kepler() * (there.orbital - here.orbital);
        let [inward, outward] = self.either_side(self.motion, [step, 0.0])?.map(rise);
        let (slope, curvature) = (0.5 * (outward - inward), outward + inward);
        if curvature <= 0.0 {
            return Err(ControlError::NoOrbit);
        }
        Ok(-step * slope / curvature)
    }

    /// From a slower and a faster march at the separation of `motion`.
    fn tangent(&self, motion: Motion) -> Result<Tangent, ControlError> {
        let [slow, fast] = self.either_side(motion, [0.0, FASTER * motion.momentum()[1]])?;
        Ok(Tangent {
            energy: slow.energy.midpoint(fast.energy),
            orbital: slow.orbital.midpoint(fast.orbital),
            frequency: (fast.energy - slow.energy) / (fast.orbital - slow.orbital),
        })
    }

    /// With less and with more momentum than `motion` has. Marches as small as these are quicker side by side.
    fn either_side(&self, motion: Motion, push: [f64; 2]) -> Result<[Reading; 2], ControlError> {
        let read = |side: f64| self.read(motion.pushed(push.map(|part| side * part)));
        let (less, more) = rayon::join(|| read(-1.0), || read(1.0));
        Ok([less?, more?])
    }

    fn read(&self, motion: Motion) -> Result<Reading, ControlError> {
        let data = self.space.with(&motion.holes)?.solve(self.degree(), self.simd, self.progress)?;
        let [first, second] = [data.own_horizon(0, Effort::Rough)?, data.own_horizon(1, Effort::Rough)?];
        let (at_rest, about_centre) = data.charges().at_rest(motion.centre());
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
        let Some(potential) = Potential::new(self, simd, progress).filter(|own| own.motion.turns) else {
            return Ok(None);
        };
        Ok(Some(potential.tangent(potential.motion)?.frequency))
    }
}
