//! Adjusting the holes' parameters until the data have the masses and spins that were asked for, and no momentum.
//!
//! The unknowns are each hole's ln M and a / M, and one velocity that is added to every hole's. Each nearly sets one
//! of the misses, so Broyden's method starts from the identity. It learns the rest at a low degree, where marches are cheap.

use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;

use super::adjusting::{ControlError, MOST_MARCHES, Progress};
use super::data::SpaceData;
use super::motion::Motion;
use super::orbit::{Orbit, Potential};
use super::space::Space;
use crate::diagnose::horizon::Effort;
use crate::error::{Input, InputError};
use crate::geometry::hole::Hole;
use crate::number::{Simd, each};

/// The degree of the first marches, and the miss at which they have done what they can.
const LOW_DEGREE: usize = 24;
const LOW_GOAL: f64 = 1e-5;
/// Below this degree the data's ripples make a full search for a horizon slow, and no better than a rough one.
const SMOOTH_DEGREE: usize = 40;
/// The largest miss that is accepted. A spin's miss is that of S / M², so S may miss by three times as much.
const GOAL: f64 = 3e-7;
/// The most rounds of the search for an orbit.
const MOST_ROUNDS: usize = 8;
/// A smaller miss is left alone. Chasing round-off would break a binary's symmetry, which makes its marches cheap.
const NOISE: f64 = 1e-8;
/// No step changes an unknown by more than this.
const LONGEST: f64 = 0.25;

/// Holes whose parameters are being adjusted.
///
/// Their horizons get the Christodoulou mass `mass` and the spin `mass × spin` of the holes first given, and the
/// ADM momentum vanishes: each to 10⁻⁶ of the hole's mass, of its square, or of the energy. Positions stay, and so do
/// differences between velocities, unless [`Control::orbiting`] finds them.
///
/// ```
/// use leafwise_solver::{Control, Hole, Metric, Simd, Space};
///
/// let holes = [Hole::new(1.0, [0.0, 0.0, 2.0]), Hole::new(0.5, [0.0, 0.0, -2.0])];
/// let mut control = Control::new(&Space::new(Metric::BrillLindquist, &holes)?, Simd::Auto, &|_| true)?;
/// let data = control.space().solve(64, Simd::Auto, &|_| true)?;
/// let data = control.finish(data, 64, &|_| true)?;
/// assert!((data.horizon(1)?.mass() - 0.5).abs() < 1e-6 && control.space().holes()[1].mass < 0.48);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Control {
    wanted: Vec<Hole>,
    space: Space,
    simd: Simd,
    /// How far the unknowns have moved from the wanted holes' own.
    moved: Array1<f64>,
    /// The change of the unknowns for a change of the misses.
    inverse: Array2<f64>,
}

impl Control {
    /// Adjusts the holes of `wanted` as well as marches of a low degree can, which is to about 10⁻⁴.
    ///
    /// # Errors
    /// If a march stops, a horizon is not found, or no parameters do.
    pub fn new(wanted: &Space, simd: Simd, progress: Progress<'_>) -> Result<Control, ControlError> {
        let mut control = Control::start(wanted.clone(), simd);
        control.settle(Effort::Full, progress)?;
        Ok(control)
    }

    /// The same for two Kerr–Schild holes, whose velocities it also finds. Theirs are its first guess, and give the
    /// plane and the sense of the `orbit`. If they hardly move round one another, it turns about z, or about x if
    /// they lie near the z axis.
    ///
    /// With tilted spins the separation and its rate are stationary now, but need not stay so.
    ///
    /// # Errors
    /// As for [`Control::new`]; if there are other holes than those; or if no circular orbit is stable.
    pub fn orbiting(wanted: &Space, orbit: Orbit, simd: Simd, progress: Progress<'_>) -> Result<Control, ControlError> {
        let no_pair =
            || InputError { input: Input::Holes, reason: "an orbit takes two Kerr–Schild holes".to_owned() };
        let guess = Motion::new(wanted.pair().ok_or_else(no_pair)?).plausible();
        let mut control = Control::start(wanted.with(&guess.holes)?, simd);
        for _ in 0..MOST_ROUNDS {
            control.settle(Effort::Rough, progress)?;
            let round = Potential::new(&control.space, simd, progress).ok_or_else(no_pair)?.round()?;
            if !round.is_settled {
                control.steer(round.motion)?;
            } else if round.is_stable {
                control.steer(if orbit == Orbit::Inspiral { round.motion.inspiralling() } else { round.motion })?;
                return Ok(control);
            } else {
                break;
            }
        }
        Err(ControlError::NoOrbit)
    }

    fn start(space: Space, simd: Simd) -> Control {
        let count = 4 * space.holes().len() + 3;
        Control {
            wanted: space.holes().to_vec(),
            space,
            simd,
            moved: Array1::zeros(count),
            inverse: Array2::eye(count),
        }
    }

    /// Adjusts the holes with marches of the low degree.
    fn settle(&mut self, effort: Effort, progress: Progress<'_>) -> Result<(), ControlError> {
        let data = self.space.solve(LOW_DEGREE, self.simd, progress)?;
        self.iterate(data, LOW_DEGREE, (LOW_GOAL, effort), progress).map(drop)
    }

    /// Gives the adjusted holes the velocities of `motion`.
    fn steer(&mut self, motion: Motion) -> Result<(), InputError> {
        for ((wanted, old), new) in self.wanted.iter_mut().zip(self.space.holes()).zip(motion.holes) {
            wanted.velocity = each!(i in 3 => wanted.velocity[i] + new.velocity[i] - old.velocity[i]);
        }
        self.space = self.space.with(&motion.holes)?;
        Ok(())
    }

    /// The holes as they are adjusted now.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// Takes the `data` of [`Control::space`] at any degree, and adjusts once without a march.
    ///
    /// After that has been done at two thirds of the last degree, [`Control::finish`] seldom has to march again.
    ///
    /// # Errors
    /// If a horizon is not found, or the parameters become unphysical.
    pub fn adjust(&mut self, data: &SpaceData) -> Result<(), ControlError> {
        let is_rough = data.corrections.as_ref().is_some_and(|corrections| corrections.degree() < SMOOTH_DEGREE);
        self.step(&self.misses(data, if is_rough { Effort::Rough } else { Effort::Full })?)?;
        Ok(())
    }

    /// Takes the `data` of [`Control::space`] at `degree`, and adjusts and marches again until they are as wanted.
    ///
    /// # Errors
    /// As for [`Control::new`].
    pub fn finish(
        &mut self,
        data: SpaceData,
        degree: usize,
        progress: Progress<'_>,
    ) -> Result<SpaceData, ControlError> {
        self.iterate(data, degree, (GOAL, Effort::Full), progress)
    }

    fn iterate(
        &mut self,
        mut data: SpaceData,
        degree: usize,
        (goal, effort): (f64, Effort),
        progress: Progress<'_>,
    ) -> Result<SpaceData, ControlError> {
        let mut misses = self.misses(&data, effort)?;
        for _ in 0..MOST_MARCHES {
            if self.worst(&misses) < goal {
                return Ok(data);
            }
            // A march of high degree fills much of the memory.
            drop(data);
            let step = self.step(&misses)?;
            data = self.space.solve(degree, self.simd, progress)?;
            let before = std::mem::replace(&mut misses, self.misses(&data, effort)?);
            self.learn(&step, &(&misses - &before));
        }
        Err(ControlError::Unsettled(self.worst(&misses)))
    }

    /// In the order of the unknowns.
    fn misses(&self, data: &SpaceData, effort: Effort) -> Result<Array1<f64>, ControlError> {
        let mut misses = Vec::new();
        let horizons: Vec<_> =
            (0..self.wanted.len()).into_par_iter().map(|hole| data.own_horizon(hole, effort)).collect();
        for (wanted, horizon) in self.wanted.iter().zip(horizons) {
            let horizon = horizon?;
            misses.push((horizon.mass() / wanted.mass).ln());
            misses.extend(each!(i in 3 => horizon.spin[i] / horizon.mass().powi(2) - wanted.spin[i] / wanted.mass));
        }
        let charges = data.charges();
        misses.extend(charges.momentum.map(|part| part / charges.energy));
        Ok(misses.into_iter().map(|miss| if miss.abs() < NOISE { 0.0 } else { miss }).collect())
    }

    /// The largest miss of a mass or of a whole vector. NaN counts as infinite.
    fn worst(&self, misses: &Array1<f64>) -> f64 {
        let misses = misses.to_vec();
        let (of_holes, momentum) = misses.split_at(4 * self.wanted.len());
        let groups = of_holes.chunks(4).flat_map(|hole| [&hole[..1], &hole[1..]]).chain([momentum]);
        let sizes = groups.map(|group| group.iter().map(|miss| miss * miss).sum::<f64>().sqrt());
        sizes.map(|size| if size.is_nan() { f64::INFINITY } else { size }).fold(0.0, f64::max)
    }

    /// Moves the unknowns, and returns by how much.
    fn step(&mut self, misses: &Array1<f64>) -> Result<Array1<f64>, InputError> {
        let mut step = -self.inverse.dot(misses);
        step *= (LONGEST / step.fold(0.0, |longest, part| part.abs().max(longest))).min(1.0);
        self.moved += &step;
        let moved = self.moved.to_vec();
        let (of_holes, drift) = moved.split_at(4 * self.wanted.len());
        let adjusted = |(wanted, moved): (&Hole, &[f64])| {
            let mass = wanted.mass * moved[0].exp();
            Hole::new(mass, wanted.position)
                .moving(each!(i in 3 => wanted.velocity[i] + drift[i]))
                .spinning(each!(i in 3 => mass * (wanted.spin[i] / wanted.mass + moved[1 + i])))
        };
        self.space = self.space.with(&self.wanted.iter().zip(of_holes.chunks(4)).map(adjusted).collect::<Vec<_>>())?;
        Ok(step)
    }

    /// Broyden's update, from a `step` and the `change` of the misses that it brought.
    fn learn(&mut self, step: &Array1<f64>, change: &Array1<f64>) {
        let (expected, weights) = (self.inverse.dot(change), self.inverse.t().dot(step));
        let surprise = (step - &expected) / step.dot(&expected);
        if surprise.iter().all(|part| part.is_finite()) {
            self.inverse += &surprise.insert_axis(Axis(1)).dot(&weights.insert_axis(Axis(0)));
        }
    }
}
