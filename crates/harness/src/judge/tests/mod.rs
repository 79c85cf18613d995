//! The judge on series that are made up.

mod bands;
mod cautions;
mod checks;
mod digits;
mod exponential;
mod fits;
mod gates;
mod limits;
mod orders;
mod population;
mod rates;
mod rulings;
mod verdicts;

use ndarray::{ArrayD, IxDyn};

use crate::judge::{Band, Expected, Finding, Judgement, Method, Rule, judge};
use crate::model::{ErrorMap, Quantity, Series, Step};

const BAND: Band = Band { order: 2.0, tolerance: 0.1, allow_higher: false, method: Method::Finest, any_higher: false };
const OR_HIGHER: Band = Band { allow_higher: true, ..BAND };
const BY_FIT: Band = Band { method: Method::Fit, ..BAND };

/// Errors against an exact solution of size 1, with h from 1 down by `ratio`.
fn series(errors: impl IntoIterator<Item = f64>, ratio: f64) -> Series {
    let step = |(error, rung): (f64, i32)| Step { h: ratio.powi(-rung), error, ..Step::default() };
    Series { steps: errors.into_iter().zip(0_i32..).map(step).collect(), scale: 1.0, ..Series::default() }
}

/// Errors that have these `rates` at ratio 2, and end at `finest`.
fn with_rates(rates: &[f64], finest: f64) -> Series {
    series((0..=rates.len()).map(|rung| finest * rates[rung..].iter().sum::<f64>().exp2()), 2.0)
}

/// Errors against an exact solution of size 1, at any spacings.
fn against_exact(h: &[f64], errors: &[f64]) -> Series {
    let steps = h.iter().zip(errors).map(|(&h, &error)| Step { h, error, ..Step::default() }).collect();
    Series { steps, scale: 1.0, ..Series::default() }
}

/// Differences between rungs, of which there is one fewer than there are spacings.
fn between_rungs(h: &[f64], differences: &[f64]) -> Series {
    let mut series = against_exact(h, differences);
    series.steps.iter_mut().zip(&h[1..]).for_each(|(step, &finer)| step.reference_h = finer);
    series
}

/// The same series, with a change of sign before the step `index`.
fn flipped(mut series: Series, index: usize) -> Series {
    series.steps[index].flipped = true;
    series
}

/// The same series, where rounding may have moved each error by `doubt`.
fn blurred(mut series: Series, doubt: f64) -> Series {
    series.steps.iter_mut().for_each(|step| step.doubt.error = doubt);
    series
}

/// A field of size 1 on no slice, with the same errors in l2 and linf, on rungs of 8, 16, … cells.
fn field(name: &str, series: Series) -> Quantity {
    Quantity {
        cells: (0..series.steps.len()).map(|rung| 8 << rung).collect(),
        ..Quantity::of_number(name, series, 1.0)
    }
}

/// The field `u` on one slice, with these rates down to an error of 10⁻³.
fn at(slice: f64, rates: &[f64]) -> Quantity {
    on(slice, with_rates(rates, 1e-3))
}

/// The field `u` on one slice.
fn on(slice: f64, series: Series) -> Quantity {
    Quantity { slice: Some(slice), ..field("u", series) }
}

/// The errors of a field that is zero throughout.
fn zeros() -> Series {
    Series { scale: 0.0, ..series([0.0; 3], 2.0) }
}

fn peak_at(x: f64) -> Option<ErrorMap> {
    Some(ErrorMap { axes: vec![("x".to_owned(), [0.0, 1.0])], patches: ArrayD::zeros(IxDyn(&[1])), peak: vec![x] })
}

fn rule() -> Rule {
    Rule::new(Expected::Order(BAND))
}

fn naming(name: &str) -> Rule {
    Rule { fields: Some(vec![name.to_owned()]), ..rule() }
}

fn of(series: &Series, band: Band) -> Judgement {
    judge(series, Expected::Order(band))
}

/// Asserts the finding of each run of rates, and that it explains the verdict.
#[track_caller]
fn assert_findings(band: Band, cases: &[(&[f64], Finding)]) {
    let judged = cases.iter().map(|(rates, expected)| (rates, expected, of(&with_rates(rates, 1e-3), band)));
    let wrong: Vec<_> =
        judged.filter(|(_, it, found)| (found.finding, found.verdict) != (**it, it.verdict())).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(found, expected): (&f64, &f64)| (found - expected).abs() < 1e-9;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "{found:?} is not {expected:?}");
}
