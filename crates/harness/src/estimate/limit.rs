//! Richardson's limit of a sequence of values, and Roache's grid convergence index.

use crate::model::{Quantity, Step};

/// Roache's factors of safety: where the observed order is the expected one, and where it is not.
const SAFETY: f64 = 1.25;
const WIDE_SAFETY: f64 = 3.0;
/// An observed order is far from the expected one if it is off by more than this part of it.
const FAR: f64 = 0.1;
/// An observed order this many times the scheme's comes from errors that cancel. NASA's Turbulence Modeling Resource
/// draws that line at 3.05 for second order, and then takes the index from the range of the three values.
const FAR_ABOVE: f64 = 1.5;
/// The highest order that a scheme is taken to have, if none is given and no earlier rate confirms the observed one.
const USUAL_ORDER: f64 = 3.0;
/// Above this rate a difference falls at all.
pub const MOVING: f64 = 1e-6;

/// Richardson's estimate of the limit.
#[derive(Clone, Copy, Debug)]
pub struct Extrapolation {
    pub value: f64,
    /// The grid convergence index of the finest value, as a fraction; `None` if that value is zero.
    pub gci: Option<f64>,
    /// The order and the factor of safety that both were found with.
    pub order: f64,
    pub safety: f64,
    /// Whether the order was so high that the index comes from the range of the last three values instead.
    pub from_range: bool,
    /// The index of the value before, over rᵖ times that of the finest. It is near 1 in the asymptotic range.
    pub asymptotic: Option<f64>,
}

impl Step {
    /// What its difference is divided by to give the error of its finer rung, at the order `p`.
    fn gain(&self, p: f64) -> f64 {
        (self.h / self.reference_h).powf(p) - 1.0
    }
}

impl Quantity {
    /// The limit of its peak, if the last three rungs converge monotonically. The index is relative to its size.
    pub fn limit(&self, expected: Option<f64>) -> Option<Extrapolation> {
        let (series, [coarse, fine]) = (self.l2(), self.peak?);
        let [.., before, last] = series.steps[..] else { return None };
        let observed = series.finest_rate().filter(|&p| p > MOVING && !last.flipped)?;
        let earlier = series.rate(series.steps.len() - 2);
        let is_far = |order: &f64| (observed - order).abs() > FAR * order;
        let bound = |(order, safety): (f64, f64)| safety * last.error / last.gain(order);
        // At a very low order even the wide factor would understate the error.
        let widened = expected.filter(is_far).map(|expected| (expected, WIDE_SAFETY));
        let (order, safety) =
            widened.filter(|&wide| bound(wide) > bound((observed, SAFETY))).unwrap_or((observed, SAFETY));
        let trusted = expected.or(earlier.filter(|earlier| !is_far(earlier))).unwrap_or(USUAL_ORDER);
        let from_range = observed > FAR_ABOVE * trusted;
        let range = if from_range { SAFETY * (before.error + last.error) } else { 0.0 };

        // With the observed order the ratio could hardly differ from 1, so any other that is known comes first.
        let p = expected.or(earlier).unwrap_or(observed);
        let index = |step: Step, size: f64| step.error / size / step.gain(p);
        let asymptotic = index(before, self.size_before) / index(last, self.size.l2) / (last.gain(p) + 1.0);
        Some(Extrapolation {
            value: fine + (fine - coarse) / last.gain(order),
            gci: (self.size.l2 > 0.0).then(|| bound((order, safety)).max(range) / self.size.l2),
            order,
            safety,
            from_range,
            asymptotic: Some(asymptotic).filter(|ratio| ratio.is_normal()),
        })
    }
}
