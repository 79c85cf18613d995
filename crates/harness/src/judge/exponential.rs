//! Whether errors fall exponentially, as those of a spectral method do.
//!
//! An error exp(−a/h) has a rate, against h, that grows in proportion to 1/h. An error hᵖ has the rate p throughout. So
//! the *growth* of the rates, their own slope against 1/h on logarithmic axes, is 1 for the first and 0 for the second.

use leafwise_util::format::list;

use super::constants::{BLOWN_UP, CLOSE, GEOMETRIC, LEAST_RATE, NEAR_FLOOR, REACHED, STALLED};
use super::explain::{Cause, loudest};
use super::order::noise;
use super::verdict::{Finding, Judgement, Verdict};
use crate::estimate::Line;
use crate::model::{Series, Step};

/// Judges two or more finite errors.
pub fn judge_exponential(series: &Series) -> Judgement {
    // An error that was rounded to zero has not reached round-off.
    let at_most = |step: &Step| Step { error: step.error.max(step.doubt.error), ..*step };
    let series = &Series { steps: series.steps.iter().map(at_most).collect(), ..*series };
    let (steps, floor) = (&series.steps[..], series.floor());
    let finest = steps[steps.len() - 1].error;
    let is_noise = |steps: &[Step]| steps.iter().all(|step| step.error <= NEAR_FLOOR * floor);
    let reached = steps.iter().position(|step| step.error <= REACHED * floor);
    let verdict = match reached {
        Some(first) if !is_noise(&steps[first..]) => Verdict::Fail,
        Some(first) if is_noise(&steps[..first]) => Verdict::Inconclusive,
        Some(first) => down_to_round_off(&steps[..=first]),
        None => match by_growth(steps) {
            Verdict::Fail if finest <= noise(series).max(steps[steps.len() - 1].doubt.error) => Verdict::Inconclusive,
            verdict => verdict,
        },
    };
    let (finding, cause) = explain(series, verdict, reached);
    let errors = list(steps.iter().map(|step| format!("{:.1e}", step.error)));
    Judgement { verdict, finding, reason: format!("{cause} (errors {errors})"), left_out: 0 }
}

/// The growth is the part of a `rate` that is geometric. Half will do, or enough to beat the usual orders alone.
fn least_growth(rate: f64) -> f64 {
    GEOMETRIC.min(LEAST_RATE / rate)
}

/// The verdict of the growth over the last three rates, and over the last two, which would show an algebraic tail.
fn by_growth(steps: &[Step]) -> Verdict {
    let rates = rates(steps);
    let falling: Vec<_> = rates.iter().rev().take_while(|(_, rate)| *rate >= STALLED).take(3).collect();
    let points: Vec<_> = falling.iter().map(|(resolution, rate)| (resolution.ln(), rate.ln())).collect();
    if points.len() < 2 {
        return if points.is_empty() && !rates.is_empty() { Verdict::Fail } else { Verdict::Inconclusive };
    }
    let [overall, latest] = [&points[..], &points[..2]].map(|points| Line::through(points).slope);
    let rate = falling[0].1;
    if overall >= least_growth(rate) && latest >= GEOMETRIC / 2.0 && rate >= LEAST_RATE {
        Verdict::Pass
    } else if overall.max(latest) < GEOMETRIC / 2.0 {
        Verdict::Fail
    } else {
        Verdict::Inconclusive
    }
}

/// The finest rate, if the errors are above round-off and it has grown too little to rule out an order that is settling.
pub fn settling_rate(series: &Series) -> Option<f64> {
    let [.., (coarse, before), (fine, rate)] = rates(&series.steps)[..] else { return None };
    let growth = (rate / before).ln() / (fine / coarse).ln();
    (series.finest_error()? > noise(series) && growth < least_growth(rate)).then_some(rate)
}

/// The last error is round-off, so the last rate is only a lower bound: it may speak for the solver, and not against it.
fn down_to_round_off(steps: &[Step]) -> Verdict {
    let above = &steps[..steps.len() - 1];
    // A run that failed may well report an error of exactly zero.
    let steps = if steps[above.len()].error > 0.0 { steps } else { above };
    let beats_any_order = rates(steps).iter().any(|(_, rate)| *rate >= LEAST_RATE + BLOWN_UP);
    match by_growth(above) {
        Verdict::Inconclusive if beats_any_order => Verdict::Pass,
        verdict => verdict.min(by_growth(steps)),
    }
}

/// Each rate, after the 1/h at which an exponential would have just that rate.
fn rates(steps: &[Step]) -> Vec<(f64, f64)> {
    let rate = |pair: &[Step]| {
        let refinement = (pair[0].h / pair[1].h).ln();
        let fall = pair[0].error.ln() - pair[1].error.ln();
        ((pair[1].h.recip() - pair[0].h.recip()) / refinement, fall / refinement)
    };
    steps.windows(2).map(rate).collect()
}

fn explain(series: &Series, verdict: Verdict, reached: Option<usize>) -> Cause {
    let steps = &series.steps[..reached.unwrap_or(series.steps.len())];
    let (finest, rate) = (series.steps[series.steps.len() - 1].error, rates(steps).last().map_or(0.0, |last| last.1));
    let grows_again = reached.is_some() && series.steps[steps.len()..].iter().any(|step| step.error > noise(series));
    match verdict {
        Verdict::Pass if reached.is_some() => (Finding::Converges, "the error falls to round-off".into()),
        Verdict::Pass => (Finding::Converges, "the error falls geometrically".into()),
        Verdict::Fail if grows_again || rate < -CLOSE => {
            (Finding::Divergence, "divergence: the error grows as the grid is refined".into())
        }
        Verdict::Fail if rate < STALLED => (Finding::Plateau, format!("plateau: the error stalls at {finest:.1e}")),
        Verdict::Fail => {
            (Finding::Algebraic, format!("the error falls algebraically, at order {rate:.2}, and not exponentially"))
        }
        Verdict::Inconclusive if reached.is_some() || by_growth(steps) == Verdict::Fail => loudest(series, 0.0),
        Verdict::Inconclusive => {
            let cause = "pre-asymptotic: the errors are neither clearly geometric nor algebraic; add a finer rung";
            (Finding::PreAsymptotic, cause.into())
        }
    }
}
