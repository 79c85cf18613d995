//! Adjusting the holes' parameters until the data have the masses and spins that were asked for, and no momentum.
//!
//! The unknowns are each hole's ln M and a / M, and one velocity that is added to every hole's. Each nearly sets one
//! of the misses, so Broyden's method starts from the identity. It learns the rest at a low degree, where marches are cheap.

use ndarray::{Array1, Array2, Axis};
use thiserror::Error;

use super::data::SpaceData;
use super::space::Space;
use crate::diagnose::horizon::NotFound;
use crate::error::{InputError, Stop};
use crate::geometry::hole::Hole;
use crate::number::{Simd, each};

/// The degree of the first marches, and the miss at which they have done what they can.
const LOW_DEGREE: usize = 24;
const LOW_GOAL: f64 = 1e-5;
/// The largest miss that is accepted. A spin's miss is that of S / M², so S may miss by three times as much.
const GOAL: f64 = 3e-7;
const MOST_MARCHES: usize = 20;
/// A smaller miss is left alone. Chasing round-off would break a binary's symmetry, which makes its marches cheap.
const NOISE: f64 = 1e-8;
/// No step changes an unknown by more than this.
const LONGEST: f64 = 0.25;

/// Holes whose parameters are being adjusted.
///
/// Their horizons get the Christodoulou mass `mass` and the spin `mass × spin` of the holes first given, and the
/// ADM momentum vanishes: each to 10⁻⁶ of the hole's mass, of its square, or of the energy. Positions stay, and so do
/// differences between velocities.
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

/// Why the parameters could not be adjusted.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ControlError {
    /// A march could not go on.
    #[error(transparent)]
    Stop(#[from] Stop),
    /// The horizon of the hole with this index was not found.
    #[error("the masses and spins cannot be controlled, since the horizon of hole {} was not found: {}", .0 + 1, .1)]
    Horizon(usize, NotFound),
    /// The parameters that it would take are unphysical.
    #[error("no parameters give these masses and spins: on the way to them, {0}")]
    Input(#[from] InputError),
    /// The iteration does not converge. Holds the last miss.
    #[error("the masses, spins and momentum still miss by {0:.1e} after {MOST_MARCHES} adjustments")]
    Unsettled(f64),
}

/// Is told the part of a march that is done, and says whether to go on.
type Progress<'a> = &'a (dyn Fn(f64) -> bool + Sync);

impl Control {
    /// Adjusts the holes of `wanted` as well as marches of a low degree can, which is to about 10⁻⁴.
    ///
    /// # Errors
    /// If a march stops, a horizon is not found, or no parameters do.
    pub fn new(wanted: &Space, simd: Simd, progress: Progress<'_>) -> Result<Control, ControlError> {
        let count = 4 * wanted.holes().len() + 3;
        let (moved, inverse) = (Array1::zeros(count), Array2::eye(count));
        let mut control = Control { wanted: wanted.holes().to_vec(), space: wanted.clone(), simd, moved, inverse };
        control.iterate(wanted.solve(LOW_DEGREE, simd, progress)?, LOW_DEGREE, LOW_GOAL, progress)?;
        Ok(control)
    }

    /// The holes as they are adjusted now.
    pub fn space(&self) -> &Space {
        &self.space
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
        self.iterate(data, degree, GOAL, progress)
    }

    fn iterate(
        &mut self,
        mut data: SpaceData,
        degree: usize,
        goal: f64,
        progress: Progress<'_>,
    ) -> Result<SpaceData, ControlError> {
        let mut misses = self.misses(&data)?;
        for _ in 0..MOST_MARCHES {
            if self.worst(&misses) < goal {
                return Ok(data);
            }
            // A march of high degree fills much of the memory.
            drop(data);
            let step = self.step(&misses)?;
            data = self.space.solve(degree, self.simd, progress)?;
            let before = std::mem::replace(&mut misses, self.misses(&data)?);
            self.learn(&step, &(&misses - &before));
        }
        Err(ControlError::Unsettled(self.worst(&misses)))
    }

    /// In the order of the unknowns.
    fn misses(&self, data: &SpaceData) -> Result<Array1<f64>, ControlError> {
        let mut misses = Vec::new();
        for (index, wanted) in self.wanted.iter().enumerate() {
            let horizon = data.horizon(index).map_err(|why| ControlError::Horizon(index, why))?;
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
