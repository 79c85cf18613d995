//! One step of the march, by multistep formulas of sixth order.
//!
//! The waves in δk and δK take Adams' predictor and corrector. n is stiff, and takes the backward difference formula. Both
//! need the free data on the new leaf only, which are most of the cost.

use std::collections::VecDeque;

use super::background::Background;
use super::harmonics::{Modes, Truncation};
use super::implicit::Preconditioner;
use super::rates::Workspace;
use super::sphere::Sphere;
use super::spheroids::Spheroids;
use crate::error::{Cause, Stop};
use crate::number::{Anderson, Isa, inner};

/// Adams–Bashforth's weights of the last rates, and Adams–Moulton's of the new one and those, all over 1440.
const PREDICTOR: [f64; 6] = [4277.0, -7923.0, 9982.0, -7298.0, 2877.0, -475.0];
const CORRECTOR: [f64; 6] = [475.0, 1427.0, -798.0, 482.0, -173.0, 27.0];
const ADAMS: f64 = 1440.0;
/// The backward difference formula's weights of the last values, over 147, and of the new rate.
const BACKWARD: [f64; 6] = [360.0, -450.0, 400.0, -225.0, 72.0, -10.0];
pub(super) const IMPLICIT: f64 = 60.0 / 147.0;
const EXTRAPOLATION: [f64; 6] = [6.0, -15.0, 20.0, -15.0, 6.0, -1.0];

/// The extrapolation can magnify what the last iterations left 63-fold, so they must gain more than that.
const GAIN: f64 = 4e-3;
/// A change of n that is round-off.
const NEGLIGIBLE: f64 = 1e-15;
const MOST_ITERATIONS: usize = 40;

/// What a step works with.
pub(super) struct Tools<'a> {
    pub isa: Isa,
    pub spheroids: &'a Spheroids,
    pub sphere: &'a Sphere,
    pub preconditioner: &'a Preconditioner,
}

/// The last leaves, the newest first.
pub(super) struct History {
    pub lapses: VecDeque<Modes>,
    pub waves: Modes,
    /// By τ.
    wave_rates: VecDeque<Modes>,
    workspace: Workspace,
    truncation: Truncation,
}

fn combination(start: Modes, weights: &[f64], divisor: f64, terms: &VecDeque<Modes>) -> Modes {
    terms.iter().zip(weights).fold(start, |mut total, (term, weight)| {
        total.scaled_add(weight / divisor, term);
        total
    })
}

impl History {
    /// No corrections.
    pub fn new(sphere: &Sphere) -> History {
        let truncation = sphere.truncation;
        let past = |fields| vec![truncation.zeros(fields); PREDICTOR.len()].into();
        History {
            lapses: past(1),
            waves: truncation.zeros(3),
            wave_rates: past(3),
            workspace: Workspace::new(sphere),
            truncation,
        }
    }

    /// Changes to the harmonics of `sphere`.
    pub fn refit(&mut self, sphere: &Sphere) {
        if self.truncation != sphere.truncation {
            (self.truncation, self.workspace) = (sphere.truncation, Workspace::new(sphere));
            let all = self.lapses.iter_mut().chain(&mut self.wave_rates).chain([&mut self.waves]);
            all.for_each(|modes| *modes = sphere.truncation.fit(modes));
        }
    }

    /// Solves the leaf of `background`, where ds/dτ is `step`.
    pub fn step(&mut self, tools: &Tools<'_>, background: &Background, step: f64) -> Result<(), Stop> {
        let Tools { isa, spheroids, sphere, preconditioner } = *tools;
        let known = combination(self.truncation.zeros(1), &BACKWARD, 147.0, &self.lapses);
        let mut lapse = combination(self.truncation.zeros(1), &EXTRAPOLATION, 1.0, &self.lapses);
        self.workspace.set_waves(sphere, &combination(self.waves.clone(), &PREDICTOR, ADAMS, &self.wave_rates));

        let (mut anderson, mut wanted) = (Anderson::default(), NEGLIGIBLE);
        for iteration in 0.. {
            self.workspace.set_lapse(sphere, &lapse);
            self.workspace.evaluate(isa, spheroids, sphere, background);
            let mut change = sphere.scalar(&self.workspace.lapse_rate) * (IMPLICIT * step) + &known - &lapse;
            preconditioner.solve(&mut change);
            let size = inner(&change, &change).sqrt();
            if !size.is_finite() || iteration == MOST_ITERATIONS {
                return Err(self.failure(tools, background));
            }
            anderson.advance(&mut lapse, change);
            match iteration {
                0 => {
                    // The waves are corrected once. That changes the equation for n, so its mixing starts afresh.
                    self.correct_waves(sphere, step);
                    anderson = Anderson::default();
                }
                _ if size <= wanted => break,
                _ => {}
            }
            wanted = wanted.max(GAIN * size);
        }
        self.lapses.pop_back();
        self.lapses.push_front(lapse);
        self.wave_rates.pop_back();
        self.wave_rates.push_front(sphere.scalar_and_covector(&self.workspace.wave_rates) * step);
        Ok(())
    }

    fn correct_waves(&mut self, sphere: &Sphere, step: f64) {
        self.waves.scaled_add(CORRECTOR[0] / ADAMS * step, &sphere.scalar_and_covector(&self.workspace.wave_rates));
        self.waves = combination(std::mem::take(&mut self.waves), &CORRECTOR[1..], ADAMS, &self.wave_rates);
        self.workspace.set_waves(sphere, &self.waves);
    }

    /// The breakdown, placed where the last sound leaf had its least N.
    fn failure(&mut self, tools: &Tools<'_>, background: &Background) -> Stop {
        self.workspace.set_lapse(tools.sphere, &self.lapses[0]);
        let (meridian, ring, n) = self.workspace.least_lapse(tools.sphere.rings());
        Stop { place: background.point(tools.spheroids, tools.sphere, meridian, ring), cause: Cause::Breakdown(n) }
    }
}
