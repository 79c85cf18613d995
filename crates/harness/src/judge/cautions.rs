//! What a pass does not rule out.

use std::collections::HashSet;

use leafwise_util::format::{list, printable};

use super::band::{Band, Expected, Method};
use super::exponential::settling_rate;
use super::gate::Gate;
use super::ruling::{Judged, by_name};
use super::series::judge;
use super::verdict::{Finding, Verdict};
use crate::model::{Norm, Role};

/// Every caution, in plain words.
pub fn cautions(gate: &Gate, all: &[Judged]) -> Vec<String> {
    let mut cautions = Vec::new();
    let worst = by_name(all, Role::Worst(0));
    for (name, mut group) in by_name(all, Role::Field) {
        cautions.extend(dies(gate, &group));
        group.extend(worst.iter().filter(|(other, _)| *other == name).flat_map(|(_, worst)| worst));
        group.retain(|judged| converges(judged));
        let doubts = group.iter().flat_map(|judged| &judged.quantity.doubts).cloned();
        for caution in slow_peak(gate, &group).into_iter().chain(doubts).map(|caution| printable(&caution)) {
            if !cautions.contains(&caution) {
                cautions.push(caution);
            }
        }
    }
    cautions.extend(thin_evidence(all));
    cautions
}

/// The cautions for passes that another rung could still overturn.
pub fn thin_evidence(all: &[Judged]) -> impl Iterator<Item = String> {
    let is_spectral =
        |judged: &&Judged| judged.quantity.role != Role::Residual && judged.main().expected == Expected::Exponential;
    let settling = all.iter().filter(is_spectral).filter(|judged| converges(judged)).find_map(|judged| {
        let (name, rate) = (&judged.quantity.name, settling_rate(judged.series())?);
        Some(printable(&format!(
            "the rates of {name} level off at {rate:.2}, as those of a high order would; a finer rung would tell"
        )))
    });
    one_rate(all).into_iter().chain(settling)
}

fn one_rate(all: &[Judged]) -> Option<String> {
    let is_thin = |judged: &&Judged| {
        let is_field = judged.quantity.role != Role::Residual && judged.main().expected.band().is_some();
        is_field && converges(judged) && judged.series().last_rates().len() == 1
    };
    let mut seen = HashSet::new();
    let names = list(all.iter().filter(is_thin).map(|judged| &judged.quantity.name).filter(|name| seen.insert(*name)));
    (!seen.is_empty())
        .then(|| printable(&format!("one rate is all the evidence for {names}; another rung would confirm it")))
}

fn converges(judged: &Judged) -> bool {
    judged.main().gated && judged.main().judgement.finding == Finding::Converges
}

/// A buffer that is no longer filled looks like this, and agrees between rungs.
fn dies(gate: &Gate, group: &[&Judged]) -> Option<String> {
    let is_dead = |judged: &&&Judged| judged.quantity.l2().is_exact();
    let gated = group
        .iter()
        .filter(|judged| gate.main().chooses(&judged.quantity.name))
        .filter(|judged| gate.main().covers(judged.quantity.slice) && judged.quantity.exact.is_none());
    let quantity = &gated.skip_while(is_dead).find(is_dead)?.quantity;
    Some(printable(&format!(
        "{} is identically zero{}, and was not before",
        quantity.name,
        gate.slicing.at(quantity.slice)
    )))
}

/// Where the largest error would fail the gate, if only a mean is gated.
fn slow_peak(gate: &Gate, group: &[&Judged]) -> Option<String> {
    // l1 is the norm for shocks, where the largest error has no order.
    let unwatched = group.iter().filter(|judged| {
        !judged.rulings.iter().any(|ruling| ruling.gated && matches!(ruling.norm, Norm::Linf | Norm::L1))
    });
    let rates = unwatched.filter_map(|judged| Some((judged.quantity.series[&Norm::Linf].finest_rate()?, judged)));
    let (rate, worst) = rates.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (quantity, at) = (&worst.quantity, gate.slicing.at(worst.quantity.slice));
    let place = quantity.map.as_ref().map(|map| format!(", and sits {}", map.near())).unwrap_or_default();
    let or_higher = Band { allow_higher: true, method: Method::Finest, ..worst.main().expected.band()? };
    (judge(&quantity.series[&Norm::Linf], Expected::Order(or_higher)).verdict == Verdict::Fail)
        .then(|| format!("the largest error of {}{at} has order {rate:.2} only{place}", quantity.name))
}
