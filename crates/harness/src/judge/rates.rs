//! Observed orders of a sequence of errors, for any refinement ratios. Orders keep their sign.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::band::Method;
use super::line::Line;
use crate::model::{Series, Step};

/// A least-squares order with its Student-t interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Fit {
    pub order: f64,
    pub low: f64,
    pub high: f64,
    /// Of the interval, in per cent.
    pub confidence: u32,
    /// How many of the finest errors it uses.
    pub points: usize,
    /// The most that rounding can have moved the order.
    #[serde(skip)]
    pub doubt: f64,
}

impl Step {
    /// The logarithm of this error for an error of exactly h^p, up to a factor that all steps share.
    fn model(&self, p: f64, alternating: bool) -> f64 {
        let ratio = (self.reference_h / self.h).ln();
        let share = if self.reference_h == 0.0 {
            1.0
        } else if alternating {
            1.0 + (p * ratio).exp()
        } else if p == 0.0 {
            -ratio
        } else {
            -(p * ratio).exp_m1() / p
        };
        p * self.h.ln() + share.ln()
    }

    /// The order between this step and the `fine` one.
    ///
    /// Against an exact solution, or with one refinement ratio, this is log(E₀/E₁) / log(h₀/h₁). With
    /// uneven ratios, differences between rungs go as h₀^p − h₁^p, and that is solved for p.
    fn rate_to(&self, fine: &Step) -> f64 {
        let fall = self.error.ln() - fine.error.ln();
        if (self.reference_h / self.h - fine.reference_h / fine.h).abs() < 1e-12 {
            return fall / (self.h / fine.h).ln();
        }
        let (mut low, mut high) = (-50.0_f64, 50.0);
        for _ in 0..60 {
            let p = low.midpoint(high);
            if self.model(p, fine.flipped) - fine.model(p, fine.flipped) < fall { low = p } else { high = p }
        }
        low
    }
}

impl Series {
    /// The order between the step `index` and the one before, if both errors are above the floor.
    pub fn rate(&self, index: usize) -> Option<f64> {
        let (coarse, fine) = (self.steps.get(index.checked_sub(1)?)?, self.steps.get(index)?);
        let is_usable = |step: &Step| step.error.is_finite() && step.error > self.floor();
        (is_usable(coarse) && is_usable(fine)).then(|| coarse.rate_to(fine))
    }

    /// The order between the finest steps.
    pub fn finest_rate(&self) -> Option<f64> {
        self.rate(self.steps.len().checked_sub(1)?)
    }

    /// What that order would be if the finest error were smaller by `excess`.
    pub fn finest_rate_without(&self, excess: f64) -> Option<f64> {
        let [coarse, fine] = self.steps.last_chunk()?;
        Some(coarse.rate_to(&Step { error: (fine.error - excess).max(f64::MIN_POSITIVE), ..*fine }))
    }

    /// The unbroken run of rates that ends with the finest.
    pub fn last_rates(&self) -> Vec<f64> {
        let mut rates: Vec<f64> = (1..self.steps.len()).rev().map_while(|index| self.rate(index)).collect();
        rates.reverse();
        rates
    }

    /// The least and the greatest that the finest rate can have been before its numbers were rounded.
    pub fn unrounded_rates(&self) -> Option<[f64; 2]> {
        let [.., coarse, fine] = self.steps[..] else { return None };
        let mut ends = [f64::INFINITY, f64::NEG_INFINITY];
        // The rate is monotone in each number, so its extremes lie at the corners.
        for corner in 0..16 {
            let [first, second, third, errors] = [1, 2, 4, 8].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 });
            let (coarse_h, fine_h) = (coarse.h + first * coarse.doubt.h, fine.h + second * fine.doubt.h);
            let last_h = fine.reference_h + third * fine.doubt.reference_h;
            if coarse_h <= fine_h || fine_h <= last_h {
                return Some([f64::NEG_INFINITY, f64::INFINITY]);
            }
            let moved = |step: Step, h, reference_h, side: f64| Step {
                h,
                reference_h,
                error: (step.error + side * step.doubt.error).max(f64::MIN_POSITIVE),
                ..step
            };
            let between = if coarse.reference_h == fine.h { fine_h } else { last_h };
            let rate = moved(coarse, coarse_h, between, errors).rate_to(&moved(fine, fine_h, last_h, -errors));
            ends = [ends[0].min(rate), ends[1].max(rate)];
        }
        Some(ends)
    }

    /// The fit through three or more steps above the floor.
    ///
    /// It omits the coarsest `left_out` steps, as far as three remain.
    pub fn fit(&self, left_out: usize, method: Method) -> Option<Fit> {
        let first = left_out.min(self.steps.len().checked_sub(3)?);
        let steps = &self.steps[first..];
        (first + 1..self.steps.len()).try_for_each(|index| self.rate(index).map(drop))?;
        // Dividing out each difference's share of the error makes uneven ratios a straight line.
        let p = self.finest_rate()?;
        let points: Vec<_> =
            steps.iter().map(|step| (step.h.ln(), step.error.ln() - step.model(p, false) + p * step.h.ln())).collect();

        let n = points.len() as f64;
        let Line { slope: order, misfit, middle, spread } = Line::through(&points);
        let weight = |x: f64| (x - middle) / spread;
        let confidence = method.confidence();
        let half_width = StudentsT::new(0.0, 1.0, n - 2.0).ok()?.inverse_cdf(0.5 + f64::from(confidence) / 200.0)
            * (misfit / (n - 2.0) / spread).sqrt();
        let blur = |step: &Step| step.doubt.error / step.error + order.abs() * step.doubt.h / step.h;
        let doubt = steps.iter().map(|step| weight(step.h.ln()).abs() * blur(step)).sum();
        Some(Fit { order, low: order - half_width, high: order + half_width, confidence, points: points.len(), doubt })
    }
}
