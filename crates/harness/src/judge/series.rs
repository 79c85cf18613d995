//! The one way from a series of errors to a judgement.

use super::band::{Expected, Method};
use super::constants::NEAR_FLOOR;
use super::explain::loudest;
use super::exponential::judge_exponential;
use super::order::{Evidence, noise};
use super::verdict::{Finding, Judgement, Verdict};
use crate::model::Series;

pub fn judge(series: &Series, expected: Expected) -> Judgement {
    defect(series).unwrap_or_else(|| match expected {
        Expected::Exponential => judge_exponential(series),
        Expected::Order(band) if band.method == Method::Fit && series.steps.len() < 3 => {
            Judgement::new(Finding::TooFewRungs, "too few rungs: a fit needs three errors, and is better for five")
        }
        Expected::Order(band) => Evidence::new(series, band).map_or_else(
            || {
                let (finding, reason) = loudest(series, band.order);
                Judgement::new(finding, reason)
            },
            |evidence| evidence.judgement(),
        ),
    })
}

/// What is plain of some errors whatever is expected of them, if anything is.
pub fn defect(series: &Series) -> Option<Judgement> {
    let found = |finding, reason: &str| Some(Judgement::new(finding, reason));
    if !(series.scale.is_finite() && series.steps.iter().all(|step| step.error.is_finite())) {
        return found(Finding::NotFinite, "a value is NaN, infinite or empty");
    }
    let [.., before, finest] = series.steps[..] else {
        let reason = "too few rungs: an order needs two rungs against an exact solution, and three against each other";
        return found(Finding::TooFewRungs, reason);
    };
    let repeats_itself = finest.reference_h > 0.0 && finest.error == 0.0;
    let is_clear = |error: f64| error > noise(series).max(finest.doubt.error);
    if series.is_exact() && finest.doubt.error == 0.0 {
        found(Finding::Exact, "exact: zero at every node of every rung")
    } else if repeats_itself && series.steps.iter().all(|step| step.error == 0.0) {
        found(Finding::Identical, "identical results on every rung: does the solver ignore the resolution?")
    } else if repeats_itself && is_clear(before.error) && before.error > NEAR_FLOOR * finest.doubt.error {
        let reason =
            "identical results on the two finest rungs: is the resolution capped, or are too few digits written?";
        found(Finding::Identical, reason)
    } else if before.error <= series.floor() && is_clear(finest.error) {
        let growth = format!("from {:.1e} to {:.1e}", before.error, finest.error);
        found(Finding::Divergence, &format!("divergence: the error grows {growth} on the finest rung"))
    } else {
        None
    }
}

/// Whether the errors fall more slowly than expected, on the last rung and over the last two, beyond what noise explains.
pub fn is_too_slow(series: &Series, expected: Expected) -> bool {
    let evidence = expected.band().and_then(|band| Evidence::new(series, band));
    match evidence {
        Some(evidence) => evidence.at_best() < evidence.band.lowest(),
        None => !series.is_round_off() && judge(series, expected).verdict == Verdict::Fail,
    }
}
