//! Whether errors fall geometrically, as those of a spectral method do.
//!
//! An error exp(−a/h) has a rate, against h, that grows in proportion to 1/h. An error hᵖ has the rate p throughout. So
//! the *growth* of the rates, their own slope against 1/h on logarithmic axes, is 1 for the first and 0 for the second.

use leafwise_util::format::list;

use super::line::Line;
use super::order::without_rate;
use super::verdict::{Finding, Judgement};
use crate::model::{Series, Step};

/// Within this many floors an error has reached round-off.
const REACHED: f64 = 10.0;
/// Round-off grows with the degree. Up to this many floors, an error that has stopped falling may be no more than that.
const MAY_BE_ROUND_OFF: f64 = 1e3;
/// A growth of at least this is geometric, and one below the second is algebraic.
const GEOMETRIC: f64 = 0.7;
const ALGEBRAIC: f64 = 0.3;
/// A power of h before the exponential lowers the growth. At a rate that few schemes have as their order, less is enough.
const STEEP: f64 = 10.5;
const STEEP_GROWTH: f64 = 0.45;
/// Near round-off a geometric error is bent too, so there the growth of an algebraic one must be this near to zero.
const STEADY: f64 = 0.1;
/// A rate below this is a stall.
const STALLED: f64 = 0.5;
/// Low orders also have rates that grow on coarse rungs, so the finest must be above theirs.
const LEAST_RATE: f64 = 4.5;
/// The most rates whose growth is fitted.
const FITTED: usize = 4;
/// Errors that wobble are held against lines, if there are so many, and they fall by this factor in all.
const LINE_POINTS: usize = 4;
const LINE_FALL: f64 = 100.0;
/// Between rungs that are further apart than this ratio, no wobble hides the growth.
const CLOSE: f64 = 1.6;
/// The geometric line's misfit is at most the first part of the algebraic one's, and the finest rate at least the second of its own.
const BETTER: f64 = 0.7;
const KEEPING_UP: f64 = 0.6;

pub fn judge_exponential(series: &Series) -> Judgement {
    let errors: Vec<f64> = series.steps.iter().map(|step| step.error).collect();
    let (floor, shown) = (series.floor(), list(errors.iter().map(|error| format!("{error:.1e}"))));
    let found = |finding, reason: &str| Judgement::new(finding, format!("{reason} (errors {shown})"));
    let reached = errors.iter().position(|&error| error <= REACHED * floor);
    match (without_rate(series), reached) {
        (Some(judgement), _) if !matches!(judgement.finding, Finding::RoundOff | Finding::Divergence) => judgement,
        (_, Some(first)) if errors[first..].iter().any(|&error| error > MAY_BE_ROUND_OFF * floor) => {
            found(Finding::Divergence, "divergence: the error grows again after it has reached round-off")
        }
        (_, Some(first)) if errors[..first].iter().all(|&error| error <= MAY_BE_ROUND_OFF * floor) => {
            found(Finding::RoundOff, "the error is near the round-off floor on every rung; add coarser rungs")
        }
        (_, Some(first)) => match steady_order(series, first) {
            Some(order) => found(
                Finding::Algebraic,
                &format!("the error falls to round-off algebraically, at order {order:.2}, and not exponentially"),
            ),
            None if errors[first] > 0.1 * floor && is_steady(&series.steps[..=first]) => found(
                Finding::RoundOff,
                "the rates are steady down to round-off, as those of a high order are; add coarser rungs",
            ),
            None => found(Finding::Converges, "the error falls to round-off"),
        },
        (_, None) => {
            let (finding, reason) = trend(series);
            found(finding, &reason)
        }
    }
}

/// The order of the errors before the `first` at round-off, if their rates hold steady and would lead there.
fn steady_order(series: &Series, first: usize) -> Option<f64> {
    let [.., before, last, reached] = series.steps[..=first] else { return None };
    let order = Rate::between(before, last).rate;
    let leads_there = last.error * (reached.h / last.h).powf(order) <= 10.0 * REACHED * series.floor();
    (leads_there && is_steady(&series.steps[..first])).then_some(order)
}

/// Whether the last two rates are all but the same.
fn is_steady(steps: &[Step]) -> bool {
    matches!(*steps, [.., a, b, c] if growth(&[Rate::between(a, b), Rate::between(b, c)]).abs() < STEADY)
}

/// What errors above round-off show.
fn trend(series: &Series) -> (Finding, String) {
    let rates: Vec<Rate> = series.steps.windows(2).map(|pair| Rate::between(pair[0], pair[1])).collect();
    let (last, finest) = (rates[rates.len() - 1].rate, series.steps[rates.len()].error);
    let falling = rates.iter().rev().take_while(|rate| rate.rate >= STALLED).take(FITTED).count();
    let recent = &rates[rates.len() - falling..];
    let growths = (falling >= 2).then(|| [growth(recent), growth(&recent[falling - 2..])]);

    let is_geometric = |[overall, latest]: [f64; 2]| {
        overall >= GEOMETRIC && latest >= ALGEBRAIC || overall.min(latest) >= STEEP_GROWTH && last >= STEEP
    };

    let follows_a_line =
        || (LINE_POINTS..=series.steps.len()).any(|count| is_on_a_line(&series.steps[series.steps.len() - count..]));
    if growths.is_some_and(is_geometric) && last >= LEAST_RATE || follows_a_line() {
        (Finding::Converges, "the error falls geometrically".to_owned())
    } else if series.rounding > series.floor() && finest <= 2.0 * series.rounding {
        (
            Finding::TooFewDigits,
            format!("too few digits: rounding moves values by up to {:.1e}; write more digits", series.rounding),
        )
    } else if finest <= MAY_BE_ROUND_OFF * series.floor() && !(falling >= 2 && is_steady(&series.steps)) {
        (Finding::RoundOff, format!("the error {finest:.1e} is near the round-off floor; use coarser rungs"))
    } else if last < -STALLED {
        (Finding::Divergence, "divergence: the error grows as the grid is refined".to_owned())
    } else if last < STALLED {
        (Finding::Plateau, format!("plateau: the error stalls at {finest:.1e}"))
    } else if growths.is_some_and(|growths| growths.iter().all(|&growth| growth < ALGEBRAIC)) {
        (
            Finding::Algebraic,
            format!(
                "the error falls algebraically, at order {last:.2} between the finest rungs, and not exponentially"
            ),
        )
    } else {
        (
            Finding::PreAsymptotic,
            "pre-asymptotic: the errors are neither clearly geometric nor algebraic; add a finer rung".to_owned(),
        )
    }
}

/// Whether the logarithms of the errors lie clearly nearer to a line in 1/h than to one in its logarithm.
///
/// The tail of a series often swells and shrinks with the degree, which hides the growth of single rates.
fn is_on_a_line(steps: &[Step]) -> bool {
    let ([first, .., before, last], on) = (steps, |x: fn(f64) -> f64| line(steps, x)) else { return false };
    let ((slope, geometric), (_, algebraic)) = (on(f64::recip), on(f64::ln));
    let finest = Rate::between(*before, *last);
    let fitted = -slope * finest.resolution;
    let is_steep = first.error >= LINE_FALL * last.error && fitted >= LEAST_RATE;
    let is_close = before.h <= CLOSE * last.h;
    is_close && is_steep && geometric <= BETTER * algebraic && finest.rate >= KEEPING_UP * fitted
}

/// The least-squares slope of the errors' logarithms against `x` of h, and the size of its misfit.
fn line(steps: &[Step], x: fn(f64) -> f64) -> (f64, f64) {
    let line = Line::through(&steps.iter().map(|step| (x(step.h), step.error.ln())).collect::<Vec<_>>());
    (line.slope, (line.misfit / steps.len() as f64).sqrt())
}

/// The rate between two errors, and the 1/h at which a geometric error would have just that rate.
struct Rate {
    rate: f64,
    resolution: f64,
}

impl Rate {
    fn between(coarse: Step, fine: Step) -> Rate {
        let refinement = (coarse.h / fine.h).ln();
        Rate {
            rate: (coarse.error / fine.error).ln() / refinement,
            resolution: (fine.h.recip() - coarse.h.recip()) / refinement,
        }
    }
}

/// The least-squares slope of the logarithm of the rates against that of their resolution.
fn growth(rates: &[Rate]) -> f64 {
    let mean = rates.iter().map(|rate| rate.resolution.ln()).sum::<f64>() / rates.len() as f64;
    let offsets = || rates.iter().map(|rate| (rate.resolution.ln() - mean, rate.rate.ln()));
    offsets().map(|(x, y)| x * y).sum::<f64>() / offsets().map(|(x, _)| x * x).sum::<f64>()
}
