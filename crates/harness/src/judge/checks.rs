//! The checks of one suite. Every check that does not pass is kept, not only the first.

use leafwise_util::format::{count, short, suggestion};

use super::gate::{Gate, Rule};
use super::ruling::{Judged, Ruling, by_name};
use super::scatter::FITTED;
use super::verdict::{Check, Finding, Subject, Verdict};
use crate::model::{Norm, Role, Slicing};

/// A quantity with one of its rulings.
type Case<'a> = (&'a Judged, &'a Ruling);

/// Checks the quantities of a ladder against its gate.
pub fn checks(gate: &Gate, all: &[Judged]) -> Vec<Check> {
    let (fields, residuals, slicing) = (by_name(all, Role::Field), by_name(all, Role::Residual), &gate.slicing);
    let mut checks = Vec::new();
    for (_, group) in fields.iter().chain(&residuals) {
        checks.extend((0..group[0].rulings.len()).flat_map(|rule| orders(slicing, group, rule)));
    }
    checks.extend(fields.iter().filter_map(|(_, group)| strays(slicing, group)));
    for (index, rule) in gate.rules.iter().enumerate() {
        let worst = by_name(all, Role::Worst(index));
        checks.extend(worst.iter().flat_map(|(_, group)| orders(slicing, group, 0)));
        for (only, ceiling) in &rule.ceilings {
            let widest = if worst.is_empty() { &fields } else { &worst };
            let chosen = widest.iter().filter(|(name, _)| only.as_ref().is_none_or(|only| only == name));
            checks.extend(chosen.filter_map(|(_, group)| below_ceiling(slicing, rule, group, *ceiling)));
        }
        let gaps = unknown_names(rule, &fields).chain(nothing_checked(gate, index, all));
        checks.extend(gaps.map(|reason| Check::new(Subject::Coverage, Finding::NothingChecked, reason)));
    }
    checks
}

/// One check for each kind of finding that a rule makes of a field. Outside the gate only NaN counts.
fn orders(slicing: &Slicing, group: &[&Judged], rule: usize) -> Vec<Check> {
    let cases = group.iter().map(|&judged| (judged, &judged.rulings[rule]));
    let mut kinds: Vec<Vec<Case<'_>>> = Vec::new();
    for case in cases.filter(|(_, ruling)| ruling.gated || rule == 0 && ruling.judgement.finding == Finding::NotFinite)
    {
        match kinds.iter_mut().find(|kind| kind[0].1.judgement.finding == case.1.judgement.finding) {
            Some(kind) => kind.push(case),
            None => kinds.push(vec![case]),
        }
    }
    kinds.iter().map(|kind| order(slicing, kind)).collect()
}

/// The check for some slices with one finding: the reason of the worst, and how far the finding extends.
fn order(slicing: &Slicing, kind: &[Case<'_>]) -> Check {
    let rate = |(judged, ruling): &Case<'_>| judged.series_of(ruling).finest_rate();
    let distance = |case: &Case<'_>| rate(case).map_or(0.0, |rate| case.1.expected.distance(rate));
    let worst = kind.iter().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&kind[0]);
    let ((judged, ruling), has_rate) = (worst, rate(worst).is_some());
    let (quantity, finding) = (&judged.quantity, ruling.judgement.finding);
    let slices: Vec<f64> = kind.iter().filter_map(|(judged, _)| judged.quantity.slice).collect();

    let mut reason = ruling.judgement.reason.clone();
    if let [first, .., last] = slices[..] {
        reason += &if has_rate { format!("{}, the worst of", slicing.at(quantity.slice)) } else { " on".to_owned() };
        let (low, high) = (short(first.min(last)), short(first.max(last)));
        reason += &format!(" {} {} from {} = {low} to {high}", slices.len(), slicing.many, slicing.coordinate);
    } else {
        reason += &slicing.at(quantity.slice);
    }
    if let Some(fit) = judged.fit(ruling).filter(|_| !reason.contains(FITTED)) {
        reason +=
            &format!("; {FITTED} {:.2} ({}% interval {:.2} to {:.2})", fit.order, fit.confidence, fit.low, fit.high);
    }
    if let Some(map) = quantity.map.as_ref().filter(|_| has_rate && finding.verdict() != Verdict::Pass) {
        let of_what = if ruling.norm == Norm::H1 { " in value" } else { "" };
        reason += &format!("; the error{of_what} is largest {}", map.near());
    }
    reason += &left_out(slicing, kind).unwrap_or_default();

    let subject = match quantity.role {
        Role::Field | Role::Unsliced | Role::Worst(_) => Subject::Order(quantity.name.clone(), ruling.norm),
        Role::Residual => Subject::Residual(quantity.name.clone()),
    };
    Check { slices, ..Check::new(subject, finding, reason) }
}

fn left_out(slicing: &Slicing, kind: &[Case<'_>]) -> Option<String> {
    let (judged, ruling) = kind.iter().max_by_key(|(_, ruling)| ruling.judgement.left_out)?;
    let rungs = ruling.judgement.left_out;
    let (cells, rungs) = (judged.quantity.cells[rungs.checked_sub(1)?], count(rungs, "coarse rung", "coarse rungs"));
    let somewhere = if kind.len() > 1 { format!(" on some {}", slicing.many) } else { String::new() };
    Some(format!("; {rungs} (up to {cells} cells) left out as pre-asymptotic{somewhere}"))
}

fn strays(slicing: &Slicing, group: &[&Judged]) -> Option<Check> {
    let quantities = group.iter().map(|judged| &judged.quantity);
    let found: Vec<_> = quantities.filter_map(|quantity| Some((quantity.stray.as_ref()?, quantity.slice))).collect();
    let (worst, slice) = found.iter().max_by(|a, b| a.0.size.total_cmp(&b.0.size))?;
    let reason = format!(
        "between the nodes of the rung before, the finest rung is up to {:.1e} from where those nodes put it{}{}",
        worst.size,
        slicing.at(*slice),
        worst.map.as_ref().map(|map| format!("; the worst is {}", map.near())).unwrap_or_default()
    );
    let slices = found.iter().filter_map(|(_, slice)| *slice).collect();
    Some(Check { slices, ..Check::new(Subject::Values(group[0].quantity.name.clone()), Finding::StrayValues, reason) })
}

fn below_ceiling(slicing: &Slicing, rule: &Rule, group: &[&Judged], ceiling: f64) -> Option<Check> {
    let covered = group.iter().map(|judged| &judged.quantity).filter(|quantity| rule.covers(quantity.slice));
    let errors: Vec<_> =
        covered.filter_map(|q| Some((q.series.get(&rule.norm)?.finest_error()?.abs(), q.slice))).collect();
    // NaN sorts above every number, and is not below any ceiling.
    let &(error, slice) = errors.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (finding, relation) =
        if error <= ceiling { (Finding::BelowCeiling, "within") } else { (Finding::AboveCeiling, "above") };
    let reason = format!("the finest error {error:.2e}{} is {relation} the ceiling {ceiling:.2e}", slicing.at(slice));
    let concerned = errors.iter().filter(|(other, _)| error <= ceiling || *other > ceiling || other.is_nan());
    let subject = Subject::Error(group[0].quantity.name.clone(), rule.norm);
    Some(Check { slices: concerned.filter_map(|(_, slice)| *slice).collect(), ..Check::new(subject, finding, reason) })
}

fn unknown_names<'a>(rule: &'a Rule, fields: &'a [(&str, Vec<&Judged>)]) -> impl Iterator<Item = String> {
    let known = || fields.iter().map(|&(name, _)| name);
    let unknown = rule.names().filter(move |name| !fields.is_empty() && known().all(|known| known != *name));
    unknown.map(move |name| format!("the gate names `{name}`, which is not a field{}", suggestion(name, known())))
}

/// Why the rule with this index checked nothing, if that is so.
fn nothing_checked(gate: &Gate, index: usize, all: &[Judged]) -> Option<String> {
    let (rule, Slicing { coordinate, one, many }) = (&gate.rules[index], gate.slicing);
    let of_role = |role| all.iter().filter(move |judged| judged.quantity.role == role);
    let gated = |role| of_role(role).map(|judged| &judged.rulings[index]).filter(|ruling| ruling.gated);
    let is_empty = |ruling: &Ruling| matches!(ruling.judgement.finding, Finding::Exact | Finding::Negligible);
    let in_window = |judged: &Judged| judged.quantity.slice.is_some() && rule.covers(judged.quantity.slice);
    let window = rule.window.map(|[low, high]| format!("the window {coordinate} = {} to {}", short(low), short(high)));

    let cause = if of_role(Role::Field).next().is_none() {
        "there are no results to compare".to_owned()
    } else if rule.window.is_some() && of_role(Role::Field).all(|judged| judged.quantity.slice.is_none()) {
        format!("the gate has a window in {coordinate}, but the results are not split into {many}")
    } else if let Some(window) = window.as_ref().filter(|_| !of_role(Role::Field).any(in_window)) {
        format!("no {one} that the rungs share lies in {window}")
    } else if gated(Role::Field).next().is_none() {
        "the gate chooses no field".to_owned()
    } else if gated(Role::Field).all(is_empty) {
        "every gated field is identically zero".to_owned()
    } else if index == 0 && gate.residuals.is_some() && gated(Role::Residual).all(is_empty) {
        let window = window.unwrap_or_else(|| "the domain".to_owned());
        return Some(format!("the constraints were not checked: no {one} in {window} has enough {many} around it"));
    } else {
        return None;
    };
    Some(format!("nothing was checked: {cause}"))
}
