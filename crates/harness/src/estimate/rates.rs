//! Observed orders of a sequence of errors, for any refinement ratios. Orders keep their sign.

use std::f64::consts::SQRT_2;
use std::fmt;

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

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
    /// How far the scatter of the other errors can move the logarithm of the last two's ratio, at the same confidence.
    #[serde(skip)]
    pub scatter: f64,
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fit { order, low, high, confidence, .. } = self;
        write!(f, "fitted order {order:.2}, {confidence}% interval {low:.2} to {high:.2}")
    }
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

    /// Whether the errors go down and up towards the fine end.
    pub fn zigzags(&self) -> bool {
        let falls = |back: usize| Some(self.rate(self.steps.len().checked_sub(back)?)? > 0.0);
        matches!([falls(3), falls(2), falls(1)], [_, Some(false), Some(true)] | [Some(false), Some(true), Some(false)])
    }

    /// The unbroken run of rates that ends with the finest.
    pub fn last_rates(&self) -> Vec<f64> {
        let mut rates: Vec<f64> = (1..self.steps.len()).rev().map_while(|index| self.rate(index)).collect();
        rates.reverse();
        rates
    }

    /// The least and the greatest that the finest rate can have been before its numbers were rounded, or before
    /// its errors took up `noise`, if that is more.
    pub fn unrounded_rates(&self, noise: f64) -> Option<[f64; 2]> {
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
                error: (step.error + side * step.doubt.error.max(noise)).max(f64::MIN_POSITIVE),
                ..step
            };
            let between = if coarse.reference_h == fine.h { fine_h } else { last_h };
            let rate = moved(coarse, coarse_h, between, errors).rate_to(&moved(fine, fine_h, last_h, -errors));
            ends = [ends[0].min(rate), ends[1].max(rate)];
        }
        Some(ends)
    }

    /// The fit through three or more steps above the floor, with an interval of this `confidence` in per cent.
    ///
    /// It omits the coarsest `left_out` steps, as far as three remain.
    pub fn fit(&self, left_out: usize, confidence: u32) -> Option<Fit> {
        let first = left_out.min(self.steps.len().checked_sub(3)?);
        let steps = &self.steps[first..];
        (first + 1..self.steps.len()).try_for_each(|index| self.rate(index).map(drop))?;
        // Dividing out each difference's share of the error makes uneven ratios a straight line.
        let p = self.finest_rate()?;
        let points: Vec<_> =
            steps.iter().map(|step| (step.h.ln(), step.error.ln() - step.model(p, false) + p * step.h.ln())).collect();

        let Line { slope: order, misfit, middle, spread } = Line::through(&points);
        // Student's t times the standard deviation about a line through so many points; infinite for two.
        let margin = |misfit: f64, count: usize| {
            let (freedom, level) = (count as f64 - 2.0, 0.5 + f64::from(confidence) / 200.0);
            StudentsT::new(0.0, 1.0, freedom)
                .map_or(f64::INFINITY, |t| t.inverse_cdf(level) * (misfit / freedom).sqrt())
        };
        let (half_width, others) = (margin(misfit, points.len()) / spread.sqrt(), &points[..points.len() - 1]);
        let blur = |step: &Step| step.doubt.error / step.error + order.abs() * step.doubt.h / step.h;
        Some(Fit {
            order,
            low: order - half_width,
            high: order + half_width,
            confidence,
            points: points.len(),
            doubt: steps.iter().map(|step| (step.h.ln() - middle).abs() / spread * blur(step)).sum(),
            scatter: SQRT_2 * margin(Line::through(others).misfit, others.len()),
        })
    }
}
