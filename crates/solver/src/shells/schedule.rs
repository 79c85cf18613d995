//! Where the leaves lie, and how many harmonics each has.
//!
//! The leaves are evenly spaced in a smooth function τ(s), whose slope follows the frequency of the fastest wave. So one
//! set of multistep coefficients serves the whole march, and its errors are smooth.

use super::harmonics::{Modes, Truncation, row, rows};
use super::spheroids::Spheroids;
use super::steering::Steering;
use super::survey::Survey;
use crate::geometry::hole::Slicing;
use crate::number::smooth_step;

/// The first leaf. The corrections are zero there, and what that neglects falls as 1/s.
const FIRST: f64 = 1e-6;
/// The last leaf is this many times as far out as the one at which κ starts to follow δK.
const REACH: f64 = 1e4;
/// How far the fastest wave turns in a step, in radians. The march is unstable at 0.7.
const PHASE: f64 = 0.5;
/// The speed of the waves beyond the leaf at which κ starts to follow δK.
const FAR_SPEED: f64 = 0.33;
/// The degree far out is at least this, and this part of the largest.
const FAR_DEGREE: f64 = 8.0;
const FAR_SHARE: f64 = 0.15;
/// The orders that are kept however far out.
const FAR_ORDER: usize = 4;
/// Harmonics begin to fade out at this part of the degree at which they go.
const TAPER: f64 = 0.8;

/// The numbers that differ between the slicings. Users' goldens hold those of Kerr and Schild's as they are.
#[derive(Clone, Copy)]
struct Tuning {
    /// The steps that a unit of s needs for each unit of ν ℓ².
    viscous_steps: f64,
    /// The errors fall by about this part of themselves for each degree, and the orders must keep up with that.
    decay: f64,
    /// The degrees beyond the cutoff that the steps allow for, since a leaf's degree is rounded up. With none the
    /// highest modes grow far out, which below degree 90 leaves up to 4e-6 in the energy.
    rounding: f64,
}

impl Tuning {
    fn of(slicing: Slicing) -> Tuning {
        match slicing {
            Slicing::KerrSchild => Tuning { viscous_steps: 0.7, decay: 0.06, rounding: 0.0 },
            Slicing::Static => Tuning { viscous_steps: 1.2, decay: 0.05, rounding: 4.0 },
        }
    }
}

/// A step from 1 down to 0.
fn fall(s: f64, middle: f64, width: f64) -> f64 {
    (1.0 + ((s - middle) / width).exp()).recip()
}

pub(super) struct Schedule<'a> {
    spheroids: &'a Spheroids,
    survey: Survey,
    tuning: Tuning,
    /// The largest of any leaf.
    pub truncation: Truncation,
}

impl<'a> Schedule<'a> {
    pub fn new(spheroids: &'a Spheroids, survey: Survey, degree: usize) -> Schedule<'a> {
        let tuning = Tuning::of(spheroids.slicing);
        let needed = 2.0 + tuning.decay * degree as f64 / -survey.decay.min(0.8).ln();
        let order = if survey.decay == 0.0 { 0 } else { (needed.ceil() as usize).min(degree / 2) };
        Schedule { spheroids, survey, tuning, truncation: Truncation { degree, order } }
    }

    /// The degree at which the leaf `s` ends. The corrections fall as 1/r, so far out the finest harmonics can go.
    fn cutoff(&self, s: f64) -> f64 {
        let (largest, turn) = (self.truncation.degree as f64, self.spheroids.turning_leaf());
        let least = (FAR_SHARE * largest).max(FAR_DEGREE);
        least + (1.05 * largest / TAPER - least) * fall(s, turn + 2.1, 0.6)
    }

    /// The degree of the leaf `s`, as a smooth function.
    fn degree(&self, s: f64) -> f64 {
        ((self.cutoff(s) + self.tuning.rounding).powi(-16) + (self.truncation.degree as f64).powi(-16))
            .powf(-1.0 / 16.0)
    }

    /// dτ/ds.
    pub fn density(&self, s: f64) -> f64 {
        let (degree, [along, round]) = (self.degree(s), self.speeds(s));
        // Near the segment the waves run round it. Even without them, the steps in ln s must shrink with the degree.
        let order = (self.truncation.order as f64).max(2.0 + self.truncation.degree as f64 / 20.0);
        let viscosity = Steering::new(self.spheroids, s.sinh(), 0.0).viscosity;
        (along * degree).hypot(round * order / s.sinh()) / PHASE
            + self.tuning.viscous_steps * viscosity * degree * degree
    }

    /// Smooth bounds on the speeds of the waves along θ and along φ.
    fn speeds(&self, s: f64) -> [f64; 2] {
        let Survey { speed: greatest, outer_speed, round_speed, reach, .. } = self.survey;
        let (near, round_speed) = match self.spheroids.slicing {
            Slicing::KerrSchild => (fall(s, self.spheroids.horizon_leaf() + 0.2, 0.12), greatest),
            Slicing::Static => ((-(s / reach).powi(2)).exp(), round_speed),
        };
        let outside = FAR_SPEED + (outer_speed - FAR_SPEED) * fall(s, self.spheroids.turning_leaf() + 0.5, 0.2);
        let speed = outside + (greatest - outer_speed) * near;
        [speed, speed.min(round_speed)]
    }

    /// The s of every leaf, by Runge and Kutta's rule on ds/dτ.
    pub fn leaves(&self) -> Vec<f64> {
        const PARTS: usize = 4;
        let (last, step) =
            (self.spheroids.turning_leaf() + REACH.ln(), |s: f64| (PARTS as f64 * self.density(s)).recip());
        let advance = |s: f64, _| {
            let first = step(s);
            let second = step(s + 0.5 * first);
            let third = step(s + 0.5 * second);
            s + (first + 2.0 * (second + third) + step(s + third)) / 6.0
        };
        std::iter::successors(Some(FIRST), |&s| (s < last).then(|| (0..PARTS).fold(s, advance))).collect()
    }

    /// The harmonics of the leaf `s`.
    pub fn truncation_at(&self, s: f64) -> Truncation {
        let Truncation { degree: largest, order } = self.truncation;
        // A multiple of four changes seldom.
        let degree = (self.cutoff(s).ceil() as usize).next_multiple_of(4).min(largest);
        Truncation { degree, order: (order * degree).div_ceil(largest).max(order.min(FAR_ORDER)) }
    }

    /// The modes of `lapse` and `waves` side by side, faded out before they go. A jump would violate the constraints.
    pub fn tapered(&self, s: f64, lapse: &Modes, waves: &Modes) -> Modes {
        let (Truncation { degree, order }, (orders, _, _, degrees)) = (self.truncation, lapse.dim());
        let cutoff = self.cutoff(s);
        let fade = |l: f64| smooth_step((1.0 - l / cutoff) / (1.0 - TAPER));
        let by_degree: Vec<f64> = (0..degrees).map(|l| fade(l as f64)).collect();
        let mut modes = Modes::zeros((orders, 2, 4, degrees));
        for (m, part) in (0..orders).flat_map(|m| [(m, 0), (m, 1)]) {
            let by_order = if m > FAR_ORDER { fade((m * degree) as f64 / order as f64) } else { 1.0 };
            let from = [row(lapse, m, part, 0), row(waves, m, part, 0), row(waves, m, part, 1), row(waves, m, part, 2)];
            for (to, from) in rows::<4>(&mut modes, m, part).into_iter().zip(from) {
                to.iter_mut().zip(from).zip(&by_degree).for_each(|((to, from), fade)| *to = by_order * fade * from);
            }
        }
        modes
    }
}
