//! What one column shows on its finest grids.

use leafwise_util::format::{count, short};
use serde::Serialize;

use super::ladder::Ladder;
use super::sequence::Sequence;
use crate::estimate::{Extrapolation, Fit, MOVING};
use crate::judge::{Band, Expected, Finding, Judged, Judgement, Method, Verdict, defect, judge};
use crate::model::{Series, Step};

/// How far from 1 the check for the asymptotic range may be.
const ASYMPTOTIC: f64 = 0.2;

/// Its keys are part of the JSON.
#[derive(Debug, Serialize)]
pub struct Quantity {
    pub quantity: String,
    pub behaviour: Option<&'static str>,
    pub order: Option<f64>,
    pub extrapolated: Option<f64>,
    pub gci: Option<f64>,
    /// The check for the asymptotic range.
    pub asymptotic: Option<f64>,
    /// From coarse to fine.
    pub rates: Vec<Option<f64>>,
    pub fit: Option<Fit>,
    pub verdict: Option<Verdict>,
    pub finding: Option<Finding>,
    pub reason: Option<String>,
    #[serde(skip)]
    pub series: Series,
    #[serde(skip)]
    pub expected: Option<Expected>,
    #[serde(skip)]
    pub limit: Option<Extrapolation>,
}

impl Quantity {
    /// The figures of a `sequence`, with what the judge made of it if it is gated.
    pub fn new(sequence: &Sequence, judged: Option<&Judged>, ladder: &Ladder, method: Method) -> Quantity {
        let (series, shown) = (sequence.quantity.l2(), above_round_off(sequence.quantity.l2()));
        let behaviour = behaviour(&shown, sequence.quantity.peak.is_none());
        let limit = judged.map_or_else(|| sequence.quantity.limit(None), Judged::limit);
        let judgement = judged.map(|judged| advised(judged, sequence, ladder));
        let judgement = judgement.or_else(|| defect(series).filter(|_| behaviour.is_none()));
        Quantity {
            quantity: sequence.quantity.name.clone(),
            behaviour,
            order: shown.finest_rate(),
            extrapolated: limit.map(|limit| limit.value),
            gci: limit.and_then(|limit| limit.gci),
            asymptotic: limit.and_then(|limit| limit.asymptotic),
            rates: (1..series.steps.len()).map(|index| series.rate(index)).collect(),
            fit: shown.fit(judgement.as_ref().map_or(0, |judgement| judgement.left_out), method.confidence()),
            verdict: judgement.as_ref().map(|judgement| judgement.verdict),
            finding: judgement.as_ref().map(|judgement| judgement.finding),
            reason: judgement.map(|judgement| judgement.reason),
            series: series.clone(),
            expected: judged.map(|judged| judged.main().expected),
            limit,
        }
    }

    /// What its order, its limit and its index rest on, where that is not plain.
    pub fn caution(&self) -> Option<String> {
        let (name, observed) = (&self.quantity, self.order?);
        if self.series.finest_rate().is_none() {
            return Some(format!("{name} reaches round-off, so its order is that of the rows above it"));
        }
        let limit = self.limit?;
        if limit.from_range {
            let cause = format!("the order of {name} is {observed:.2}, too high to trust unless --order says so");
            Some(format!("{cause}, so its GCI comes from the range of the last three values"))
        } else if limit.order != observed {
            let (order, safety) = (short(limit.order), short(limit.safety));
            Some(format!(
                "the order of {name} is {observed:.2}, so its limit and GCI use the expected {order} and a factor of {safety}"
            ))
        } else if self.asymptotic.is_some_and(|ratio| (ratio - 1.0).abs() > ASYMPTOTIC) {
            Some(format!("{name} is not in the asymptotic range, so its limit and GCI are rough"))
        } else {
            (self.expected.is_none() && self.rates.len() == 1).then(|| {
                format!("three grids cannot show that {name} is in the asymptotic range; add one, or give --order")
            })
        }
    }
}

/// The series without the rows at round-off that end it, if a rate is then left.
fn above_round_off(series: &Series) -> Series {
    let above = series.steps.iter().take_while(|step| step.error > series.floor()).count();
    let ends_there = series.steps[above..].iter().all(|step| step.error <= series.floor());
    let kept = if above > 1 && ends_there { above } else { series.steps.len() };
    Series { steps: series.steps[..kept].to_vec(), ..*series }
}

/// What the last three values, or errors, do. `None` if the series is unusable.
fn behaviour(series: &Series, errors: bool) -> Option<&'static str> {
    let turns = || {
        if errors { series.zigzags() || series.changes_sign() } else { series.steps[series.steps.len() - 1].flipped }
    };
    let is_flat = series.steps.windows(2).all(|pair| pair[0].error == pair[1].error);
    Some(match (defect(series).map(|judgement| judgement.finding), series.finest_rate()) {
        (Some(Finding::NotFinite | Finding::TooFewRungs), _) => return None,
        (Some(Finding::Divergence), _) => "divergent",
        (_, None) => "constant",
        _ if errors && is_flat => "constant",
        _ if turns() => "oscillatory",
        (_, Some(order)) if order <= MOVING => "divergent",
        _ => "monotone",
    })
}

/// The judgement, with the rows that it left out and the flags that may mend it.
fn advised(judged: &Judged, sequence: &Sequence, ladder: &Ladder) -> Judgement {
    let mut judgement = judged.main().judgement.clone();
    let Judgement { verdict, finding, left_out, .. } = judgement;
    let mut add = |words: String| judgement.reason += &format!("; {words}");
    if left_out > 0 {
        add(format!("{} left out as pre-asymptotic", count(left_out, "coarse grid", "coarse grids")));
    }
    if sequence.assumes_size && finding == Finding::RoundOff {
        add("that holds for a solution of size 1, and for a smaller one --floor says where round-off begins".into());
    }
    if verdict != Verdict::Pass && judged.quantity.peak.is_some() && judged.may_be_zero() {
        add("if these are errors give --errors, and if they should be zero say where round-off begins with --floor"
            .into());
    }
    let band = judged.main().expected.band().filter(|_| finding == Finding::OrderTooLow);
    let fits = |dimensions: &u32| band.is_some_and(|band| may_fit(judged.series(), band, *dimensions));
    if let Some(dimensions) = ladder.likely_dimensions().into_iter().find(fits) {
        add(format!("if the cells are those of a whole mesh in {dimensions} dimensions, give --dim {dimensions}"));
    }
    judgement
}

/// Whether a series of counts along one side would no longer fail if they were over so many `dimensions`.
fn may_fit(series: &Series, band: Band, dimensions: u32) -> bool {
    let root = |h: f64| h.powf(1.0 / f64::from(dimensions));
    let steps = series.steps.iter().map(|step| Step { h: root(step.h), reference_h: root(step.reference_h), ..*step });
    let expected = Expected::Order(Band { allow_higher: false, ..band });
    judge(&Series { steps: steps.collect(), ..*series }, expected).verdict != Verdict::Fail
}
