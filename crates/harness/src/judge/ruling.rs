//! What each rule makes of each quantity.

use std::collections::HashMap;

use super::band::{Expected, Method};
use super::gate::{Gate, Rule};
use super::series::{is_too_slow, judge};
use super::verdict::{Finding, Judgement, Verdict};
use crate::estimate::{Extrapolation, Fit};
use crate::model::{Norm, Quantity, Role, Series};

/// What one rule makes of a quantity, whether or not it gates it.
#[derive(Debug)]
pub struct Ruling {
    pub norm: Norm,
    pub expected: Expected,
    pub gated: bool,
    pub judgement: Judgement,
}

/// A quantity with a ruling for each of the gate's rules; a residual or a worst error has one.
#[derive(Debug)]
pub struct Judged {
    pub quantity: Quantity,
    pub rulings: Vec<Ruling>,
}

/// Judges every quantity of a ladder.
///
/// Where a field has a worst error over time, that shows its order and bounds its error at every time. A single time
/// that does not pass then counts only if its error falls too slowly.
pub fn judge_all(quantities: Vec<Quantity>, gate: &Gate) -> Vec<Judged> {
    let mut all: Vec<Judged> = quantities.into_iter().map(|quantity| Judged::new(quantity, gate)).collect();
    let mut times: HashMap<String, Vec<usize>> = HashMap::new();
    for (place, judged) in all.iter().enumerate().filter(|(_, judged)| judged.quantity.role == Role::Field) {
        times.entry(judged.quantity.name.clone()).or_default().push(place);
    }
    for worst in 0..all.len() {
        let Quantity { role: Role::Worst(rule), ref name, .. } = all[worst].quantity else { continue };
        let (places, scale) = (times.get(name).cloned().unwrap_or_default(), all[worst].quantity.l2().scale);
        let counts = which_count(&places.iter().map(|&place| &all[place]).collect::<Vec<_>>(), rule, scale);
        places.into_iter().zip(counts).for_each(|(place, counts)| all[place].rulings[rule].gated &= counts);
    }
    all
}

/// Which of a field's `times` count beside its worst error under this `rule`. Its size over all of them is `scale`.
///
/// Where the error's leading term passes through zero, the rates mean nothing. Such a time is no fault if its error is
/// below those of the nearest times that converge, of which one must be later, and if more times converge than are slow.
fn which_count(times: &[&Judged], rule: usize, scale: f64) -> Vec<bool> {
    let series = |time: &Judged| Series { scale, ..time.series_of(&time.rulings[rule]).clone() };
    let converging = |time: &&Judged| {
        let ruling = &time.rulings[rule];
        time.series_of(ruling).finest_error().filter(|_| ruling.judgement.finding == Finding::Converges)
    };
    let is_slow =
        |time: &&Judged| converging(time).is_none() && is_too_slow(&series(time), time.rulings[rule].expected);
    let slow: Vec<bool> = times.iter().map(is_slow).collect();
    let are_few = slow.iter().filter(|is_slow| **is_slow).count() < times.iter().filter_map(converging).count();
    let is_in_a_dip = |index: usize| {
        let (before, after) =
            (times[..index].iter().rev().find_map(converging), times[index..].iter().find_map(converging));
        are_few && series(times[index]).finest_error() < after.map(|after| after.min(before.unwrap_or(after)))
    };
    let counts = |(index, time): (usize, &&Judged)| converging(time).is_some() || slow[index] && !is_in_a_dip(index);
    times.iter().enumerate().map(counts).collect()
}

impl Judged {
    pub fn new(mut quantity: Quantity, gate: &Gate) -> Judged {
        if let Some(&scale) = gate.main().scales.get(&quantity.name).filter(|_| quantity.role != Role::Residual) {
            quantity.measure_against(scale);
        }
        let rulings = match quantity.role {
            Role::Field => gate.rules.iter().map(|rule| ruling(&quantity, rule)).collect(),
            Role::Residual => vec![ruling(&quantity, &gate.for_residuals())],
            Role::Worst(rule) => vec![ruling(&quantity, &gate.rules[rule])],
            Role::Unsliced => vec![Ruling { gated: false, ..ruling(&quantity, gate.main()) }],
        };
        Judged { quantity, rulings }
    }

    /// The ruling that stands for the quantity in a report.
    pub fn main(&self) -> &Ruling {
        self.rulings.iter().find(|ruling| ruling.gated).unwrap_or(&self.rulings[0])
    }

    /// The series that `ruling` is about.
    pub fn series_of(&self, ruling: &Ruling) -> &Series {
        static NONE: Series = Series { steps: Vec::new(), scale: 0.0, rounding: 0.0, transfer: 0.0 };
        self.quantity.series.get(&ruling.norm).unwrap_or(&NONE)
    }

    /// The series of the main ruling.
    pub fn series(&self) -> &Series {
        self.series_of(self.main())
    }

    /// The fitted order, without pre-asymptotic rungs as long as three errors remain.
    pub fn fit(&self, ruling: &Ruling) -> Option<Fit> {
        self.series_of(ruling).fit(ruling.judgement.left_out, ruling.expected.band()?.method.confidence())
    }

    /// The order that `ruling` goes by: the fitted one, or the finest rate.
    pub fn order(&self, ruling: &Ruling) -> Option<f64> {
        match ruling.expected.band().map(|band| band.method) {
            Some(Method::Fit) => self.fit(ruling).map(|fit| fit.order),
            _ => self.series_of(ruling).finest_rate(),
        }
    }

    /// Richardson's limit, unless the finding denies that there is one.
    pub fn limit(&self) -> Option<Extrapolation> {
        let denials = [Finding::NotFinite, Finding::Oscillation, Finding::Plateau, Finding::Divergence];
        let band = self
            .main()
            .expected
            .band()
            .filter(|_| !self.is_exact() && !denials.contains(&self.main().judgement.finding))?;
        self.quantity.limit(Some(band.order))
    }

    /// Whether it has no error beyond round-off, and so shows no order.
    pub fn is_exact(&self) -> bool {
        matches!(self.main().judgement.finding, Finding::Exact | Finding::Negligible | Finding::Zero)
    }

    /// Whether it is all error, as a field is that should be zero and has no scale to be measured against.
    pub fn may_be_zero(&self) -> bool {
        let (quantity, error) = (&self.quantity, self.quantity.l2().finest_error().unwrap_or(0.0));
        let is_all_error = quantity.exact.map_or(2.0 * error >= quantity.size.l2, |_| quantity.solution.is_none());
        is_all_error && quantity.declared.is_none() && quantity.role != Role::Residual
    }
}

fn ruling(quantity: &Quantity, rule: &Rule) -> Ruling {
    let gated = rule.chooses(&quantity.name) && rule.covers(quantity.slice);
    Ruling { norm: rule.norm, expected: rule.expected, gated, judgement: judgement(quantity, rule) }
}

fn judgement(quantity: &Quantity, rule: &Rule) -> Judgement {
    let Some(series) = quantity.series.get(&rule.norm) else {
        let reason = format!("{} needs values at the points of an unstructured mesh", rule.norm.name());
        return Judgement::new(Finding::NothingChecked, reason);
    };
    let (judgement, size) = (judge(series, rule.expected), quantity.size.linf);
    let has_no_error = series.steps.len() > 1 && series.is_round_off();
    let is_named = rule.asks_for(&quantity.name);
    let error = quantity.l2().finest_error().unwrap_or(0.0);

    if let Some(scale) = quantity.declared.filter(|_| has_no_error && size <= series.floor()) {
        Judgement::new(Finding::Negligible, format!("zero to round-off: {size:.1e} against a scale of {scale:.1e}"))
    } else if is_named && series.is_exact() && judgement.verdict == Verdict::Pass {
        Judgement::new(Finding::Zero, "it is asked for by name, but is zero everywhere and can show no order")
    } else if has_no_error && quantity.exact.is_some() && !is_named && !series.is_exact() {
        Judgement::new(Finding::Exact, "exact: within round-off of the exact solution on every rung")
    } else if let Some(solution) =
        quantity.solution.filter(|&it| judgement.finding == Finding::Converges && error >= it)
    {
        let cause =
            format!("the error {error:.1e} is as large as the solution, {solution:.1e}, so its rate shows nothing");
        Judgement::new(Finding::Unresolved, format!("{cause}; use finer rungs ({})", judgement.reason))
    } else {
        judgement
    }
}

/// The quantities with this `role`, grouped by name in the order of first appearance.
pub fn by_name(all: &[Judged], role: Role) -> Vec<(&str, Vec<&Judged>)> {
    let (mut groups, mut places) = (Vec::<(&str, Vec<&Judged>)>::new(), HashMap::new());
    for judged in all.iter().filter(|judged| judged.quantity.role == role) {
        let place = *places.entry(&judged.quantity.name).or_insert_with(|| {
            groups.push((&judged.quantity.name, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(judged);
    }
    groups
}
