//! The order of errors that scatter, as they do on meshes that are not refinements of each other.

use super::band::{Band, Method};
use super::rates::Fit;
use super::trend::{NEAR_FLOOR, Trend};
use super::verdict::{Finding, Judgement, Verdict};
use crate::model::Series;

/// The words with which a reason gives the fit, so that a check need not give it again.
pub const FITTED: &str = "fitted order";
/// Coarse rungs are left out only as long as this many errors remain.
const KEPT: usize = 4;
/// The finest error breaks away if it is off by this much in its logarithm, and by this many times the scatter.
const BREAK: f64 = 0.3;
const BREAK_IN_SCATTERS: f64 = 4.0;
/// Rates bend away if each change is this many times the one before, and the finest ends this far from the fit.
const BEND_GROWTH: f64 = 1.5;
const BEND: f64 = 0.1;
/// An error may be nothing but rounding up to this many times what rounding can do.
const ROUNDINGS: f64 = 2.0;

/// Whether the finest errors leave the line of `fit` in a way that scatter does not. A fit would average that away.
fn leaves_the_line(trend: &Trend, band: Band, fit: Fit) -> bool {
    let used = &trend.rates[trend.rates.len() + 1 - fit.points..];
    let (others, miss) = (&used[..used.len() - 1], |rate: f64| (rate - fit.order).abs());
    let mean = others.iter().sum::<f64>() / others.len() as f64;
    let scatter = (others.iter().map(|rate| (rate - mean).powi(2)).sum::<f64>() / others.len() as f64).sqrt();
    let jump = (trend.rate - mean).abs();
    let breaks =
        (jump * trend.ratio.ln() > BREAK || jump > BREAK && trend.runs_away()) && jump > BREAK_IN_SCATTERS * scatter;

    let changes: Vec<f64> = trend.changes().take(3.min(others.len())).collect();
    let speeds_up = changes.len() > 1 && changes.windows(2).all(|pair| pair[0] / pair[1] >= BEND_GROWTH);
    let bends = speeds_up && miss(trend.rate) > BEND;

    // Without an upper edge a wide interval passes too, so steep coarse rungs could make up for slow fine ones.
    let is_steep = band.allow_higher && fit.order > band.order + band.tolerance;
    let sinks = is_steep && (!band.holds(trend.rate) || trend.only_crosses());
    breaks || bends || sinks || trend.is_stalled() || trend.heads_for_a_stall() || trend.is_wild()
}

/// Whether the finest error may be round-off, or the rounding of the written values, and not the scheme's.
fn ends_in_noise(series: &Series) -> bool {
    let noise = |doubt: f64| (NEAR_FLOOR * series.floor()).max(ROUNDINGS * doubt.max(series.rounding));
    series.steps.last().is_some_and(|finest| finest.error <= noise(finest.doubt.error))
}

/// Judges the confidence interval of the fitted order. `by_finest` is what the finest rate shows.
pub fn judge_fit(series: &Series, band: Band, trend: &Trend, by_finest: Judgement) -> Judgement {
    let first = series.steps.len() - 1 - trend.rates.len();
    let last = series.steps.len().saturating_sub(KEPT).max(first);
    let fits: Vec<Fit> = (first..=last).filter_map(|left_out| series.fit(left_out, Method::Fit)).collect();
    let Some(&whole) = fits.first() else {
        return Judgement::new(Finding::TooFewRungs, "too few rungs: a fit needs three errors, and is better for five");
    };
    let found = |finding, cause: &str, fit: Fit| {
        let (order, interval) = (fit.order, format!("{}% interval {:.2} to {:.2}", fit.confidence, fit.low, fit.high));
        let evidence = format!("{FITTED} {order:.2}, {interval}, expected {band}");
        let reason = if cause.is_empty() { evidence } else { format!("{cause} ({evidence})") };
        Judgement { finding, reason, left_out: series.steps.len() - fit.points }
    };
    let is_inside = |fit: &Fit| band.holds(fit.low) && band.holds(fit.high);
    let is_outside = |fit: &Fit| fit.high < band.lowest() || fit.low > band.highest();
    let stays_outside = |fit: &Fit| is_outside(&Fit { low: fit.low - fit.doubt, high: fit.high + fit.doubt, ..*fit });
    let too_few_digits =
        |fit| found(Finding::TooFewDigits, "too few digits: rounding could move the order; write more digits", fit);
    let inside = fits.iter().copied().find(is_inside);

    if leaves_the_line(trend, band, inside.unwrap_or(whole)) && !fits.iter().all(is_outside) {
        let named = [Finding::Plateau, Finding::Divergence, Finding::Runaway, Finding::RoundOff, Finding::Unresolved];
        if named.contains(&by_finest.finding) || by_finest.finding == Finding::TooFewDigits {
            return by_finest;
        }
        let cause = format!("the finest rate, {:.2}, leaves the line of the others; add a finer rung", trend.rate);
        found(Finding::PreAsymptotic, &cause, whole)
    } else if let Some(fit) = inside {
        match band.holds(fit.order - fit.doubt) && band.holds(fit.order + fit.doubt) {
            true => found(Finding::Converges, "", fit),
            false => too_few_digits(fit),
        }
    } else if !fits.iter().all(is_outside) {
        found(Finding::Scatter, "the interval reaches outside the band; add rungs, over a wider range", whole)
    } else if [Finding::Plateau, Finding::Divergence].contains(&by_finest.finding)
        || by_finest.finding.verdict() == Verdict::Inconclusive && ends_in_noise(series)
    {
        by_finest
    } else if by_finest.finding == Finding::TooFewDigits && !fits.iter().all(stays_outside) {
        too_few_digits(whole)
    } else if whole.order < band.order {
        found(Finding::OrderTooLow, "the order is too low", whole)
    } else {
        found(Finding::OrderTooHigh, "the order is above the expected one", whole)
    }
}
