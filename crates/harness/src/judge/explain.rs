//! The finding that explains a verdict on an order, in words. Nothing here changes a verdict.

use leafwise_util::format::list;

use super::band::{Band, Method};
use super::constants::{CLOSE, NEAR_FLOOR, REACHED};
use super::order::Evidence;
use super::verdict::{Finding, Judgement, Verdict};
use crate::model::{Doubt, Series, Step};

/// A finding, with its cause.
pub type Cause = (Finding, String);

impl Evidence<'_> {
    /// The verdict, with its finding and its reason.
    pub fn judgement(&self) -> Judgement {
        let (verdict, fit) = (self.verdict(), self.fit().filter(|_| self.band.method == Method::Fit));
        let rates = list(self.rates.iter().map(|rate| format!("{rate:.2}")));
        let figures = match fit {
            Some(fit) => format!("{fit}, expected {}", self.band),
            None => format!("{} {rates}, expected {}", if self.rates.len() == 1 { "rate" } else { "rates" }, self.band),
        };
        let (finding, cause) = match verdict {
            Verdict::Pass => (Finding::Converges, String::new()),
            Verdict::Fail => self.failure(),
            Verdict::Inconclusive => self.blame_noise().unwrap_or_else(|| self.doubt()),
        };
        let in_band = self.rates.iter().rev().take_while(|&&rate| self.band.holds(rate)).count();
        let counted = fit.map_or(in_band.max(2) + 1, |fit| fit.points);
        let trims = verdict == Verdict::Pass || fit.is_some();
        Judgement {
            verdict,
            finding,
            reason: if cause.is_empty() { figures } else { format!("{cause} ({figures})") },
            left_out: if trims { self.series.steps.len().saturating_sub(counted) } else { 0 },
        }
    }

    fn failure(&self) -> Cause {
        let (steps, rate) = (&self.series.steps, self.rate);
        let finest = steps[steps.len() - 1].error;
        if steps.iter().all(|step| step.error == finest) {
            (Finding::Identical, "identical results on every rung: does the solver ignore the resolution?".into())
        } else if rate < -CLOSE {
            (Finding::Divergence, "divergence: the error grows as the grid is refined".into())
        } else if rate < self.band.stall() {
            (Finding::Plateau, format!("plateau: the error stops falling at {finest:.1e}"))
        } else if rate < self.band.order {
            (Finding::OrderTooLow, "the order is too low".into())
        } else if self.with(self.series, Band { allow_higher: true, ..self.band }) == Verdict::Pass {
            (Finding::OrderTooHigh, "the order is above the expected one, which passes only if allowed".into())
        } else {
            (Finding::OrderTooHigh, "the order is above the expected one".into())
        }
    }

    /// The verdict if the series or the band were another.
    fn with(&self, series: &Series, band: Band) -> Verdict {
        Evidence::new(series, band).map_or(Verdict::Inconclusive, |other| other.verdict())
    }

    /// Noise is to blame if it may be all of the finest error, if it blurs the rate across the whole band, or if there
    /// would be a verdict without it.
    fn blame_noise(&self) -> Option<Cause> {
        let Series { steps, rounding, transfer, .. } = self.series;
        let is_drowned = steps.last()?.error <= rounding.max(*transfer).max(REACHED * self.series.floor());
        let [least, most] = self.series.unrounded_rates(0.0)?;
        let is_blurred = most - least > 2.0 * self.band.tolerance && !self.series.changes_sign();
        let steps = steps.iter().map(|step| Step { doubt: Doubt::default(), ..*step }).collect();
        let decides = self.with(&Series { steps, ..Series::default() }, self.band) != Verdict::Inconclusive;
        (is_drowned || is_blurred || decides).then(|| loudest(self.series, self.band.order))
    }

    fn doubt(&self) -> Cause {
        let Evidence { band, rate, .. } = *self;
        let (change, by_fit) = (self.change(), Band { method: Method::Fit, ..band });
        let before = rate - change;
        let turns = self.changes().zip(self.changes().skip(1)).any(|(later, earlier)| later * earlier < 0.0);
        let (finding, cause) = if self.series.changes_sign() || self.series.zigzags() {
            (Finding::Oscillation, "oscillation: the results do not approach a limit from one side")
        } else if self.blew_up(2) {
            (
                Finding::Unresolved,
                "such a rate means that a coarse rung blew up, or that errors cancel; add finer rungs",
            )
        } else if band == by_fit && self.fit().is_some_and(|fit| !band.contains([fit.low, fit.high])) {
            (Finding::Scatter, "the interval reaches outside the band; add rungs, over a wider range")
        } else if band == by_fit {
            (Finding::PreAsymptotic, "the finest rate leaves the line of the others; add a finer rung")
        } else if turns && self.with(self.series, by_fit) == Verdict::Pass {
            let advice = "the errors scatter about a line of the right slope, so try `--method fit`, or `method = \"fit\"` in a suite";
            (Finding::Scatter, advice)
        } else if self.rates.len() == 1 {
            (Finding::PreAsymptotic, "one rate outside the band shows nothing yet; add a finer rung")
        } else if change > 0.0 && rate - band.order > (before - band.order).abs() {
            let cause = "the rates run away upward, as they do when a fixed error is about to cancel the scheme's; add a finer rung";
            (Finding::Runaway, cause)
        } else if band.holds(rate) && (rate + change - band.order) * change > 0.0 && !band.holds(rate + change) {
            (Finding::Crossing, "the rates have not settled, and may only cross the band; add a finer rung")
        } else {
            (Finding::PreAsymptotic, "pre-asymptotic: the rates have not settled; add a finer rung")
        };
        (finding, cause.to_owned())
    }
}

/// The largest kind of noise in the finest error of a series of this `order`.
pub fn loudest(series: &Series, order: f64) -> Cause {
    let Step { h, error, doubt, .. } = series.steps[series.steps.len() - 1];
    let (of_h, digits) = (order * error * doubt.h / h, series.rounding.max(doubt.error));
    // Near the floor the arithmetic is to blame, and more digits would not help.
    let round_off = if error <= NEAR_FLOOR * series.floor() { error.max(series.floor()) } else { 0.0 };
    if series.transfer > of_h.max(digits).max(series.floor()) {
        let cause = format!("interpolating between the rungs errs by about {:.1e}", series.transfer);
        (
            Finding::Unresolved,
            format!("{cause}, and they differ by {error:.1e}; use rungs whose nodes nest, or an exact solution"),
        )
    } else if of_h > digits.max(round_off) {
        (
            Finding::TooFewDigits,
            format!("too few digits: rounding moves h by up to {:.1e}; write more digits of h", doubt.h),
        )
    } else if digits >= round_off && (digits > 0.0 || series.steps.iter().any(|step| step.doubt.error > 0.0)) {
        let cause = format!("too few digits: rounding moves the error {error:.1e} by up to {digits:.1e}");
        (Finding::TooFewDigits, format!("{cause}; write more digits, and use double precision"))
    } else if series.is_round_off() {
        (
            Finding::RoundOff,
            "the error is at the round-off floor on every rung, so this problem cannot show an order".into(),
        )
    } else {
        (Finding::RoundOff, format!("the error {error:.1e} is at or near the round-off floor; use coarser rungs"))
    }
}
