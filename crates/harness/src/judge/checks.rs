//! The checks of one suite. Every check that does not pass is kept, not only the first.

use leafwise_util::format::{count, short, suggestion};

use super::band::Method;
use super::gate::{Gate, Rule};
use super::ruling::{Judged, Ruling, by_name};
use super::verdict::{Check, Finding, Judgement, Subject, Verdict};
use crate::model::{Norm, Quantity, Role, Slicing};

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
        for check in worst.iter().flat_map(|(_, group)| orders(slicing, group, 0)) {
            let is_told = |other: &Check| (&other.subject, other.finding) == (&check.subject, check.finding);
            if check.verdict == Verdict::Pass || !checks.iter().any(is_told) {
                checks.push(check);
            }
        }
        for (only, ceiling) in &rule.ceilings {
            let widest = if worst.iter().any(|(_, group)| group[0].quantity.has_own_times) { &worst } else { &fields };
            let chosen = widest.iter().filter(|(name, _)| only.as_ref().is_none_or(|only| only == name));
            checks.extend(chosen.filter_map(|(_, group)| below_ceiling(slicing, rule, group, *ceiling)));
        }
        let gaps = unknown_names(rule, &fields)
            .map(|reason| (Finding::NothingChecked, reason))
            .chain(nothing_checked(gate, index, all));
        checks.extend(gaps.map(|(finding, reason)| Check::new(Subject::Coverage, finding, reason)));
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
    let (quantity, Judgement { verdict, finding, .. }) = (&judged.quantity, ruling.judgement.clone());
    let slices: Vec<f64> = kind.iter().filter_map(|(judged, _)| judged.quantity.slice).collect();

    let mut reason = ruling.judgement.reason.clone();
    if let Role::Worst(_) = quantity.role {
        reason.insert_str(0, "where each rung is worst: ");
    }
    if let [first, .., last] = slices[..] {
        reason += &if has_rate { format!("{}, the worst of", slicing.at(quantity.slice)) } else { " on".to_owned() };
        let (low, high) = (short(first.min(last)), short(first.max(last)));
        reason += &format!(" {} {} from {} = {low} to {high}", slices.len(), slicing.many, slicing.coordinate);
    } else {
        reason += &slicing.at(quantity.slice);
    }
    if let Some(fit) =
        judged.fit(ruling).filter(|_| ruling.expected.band().is_some_and(|band| band.method != Method::Fit))
    {
        reason += &format!("; {fit}");
    }
    if let Some(map) = quantity.map.as_ref().filter(|_| has_rate && verdict != Verdict::Pass) {
        let of_what = if ruling.norm == Norm::H1 { " in value" } else { "" };
        reason += &format!("; the error{of_what} is largest {}", map.near());
    }
    reason += &left_out(slicing, kind).unwrap_or_default();
    if verdict != Verdict::Pass {
        reason.extend(quantity.doubts.iter().map(|doubt| format!("; {doubt}")).chain(what_to_declare(judged)));
    }

    let subject = match quantity.role {
        Role::Field | Role::Unsliced | Role::Worst(_) => Subject::Order(quantity.name.clone(), ruling.norm),
        Role::Residual => Subject::Residual(quantity.name.clone()),
    };
    Check { verdict, slices, ..Check::new(subject, finding, reason) }
}

/// Advice for a field that does not pass, and may have no order to show.
fn what_to_declare(judged: &Judged) -> Option<String> {
    let (name, series) = (&judged.quantity.name, judged.quantity.l2());
    if series.is_round_off() && judged.quantity.exact.is_none() && judged.quantity.role != Role::Residual {
        Some(format!(
            "; if {name} is exact on any grid, give exact solutions, or list the other fields in `gate.fields`"
        ))
    } else {
        let advice = format!("; if {name} should be zero, give the size to measure it against as `gate.scale.{name}`");
        (judged.may_be_zero() && series.finest_rate().is_some()).then_some(advice)
    }
}

fn left_out(slicing: &Slicing, kind: &[Case<'_>]) -> Option<String> {
    let (judged, ruling) = kind.iter().max_by_key(|(_, ruling)| ruling.judgement.left_out)?;
    let rungs = ruling.judgement.left_out;
    let (cells, rungs) = (judged.quantity.cells[rungs.checked_sub(1)?], count(rungs, "coarse rung", "coarse rungs"));
    let somewhere = if kind.len() > 1 { format!(" on some {}", slicing.many) } else { String::new() };
    Some(format!("; {rungs} (up to {cells} cells) left out as pre-asymptotic{somewhere}"))
}

fn strays<'a>(slicing: &Slicing, group: &[&'a Judged]) -> Option<Check> {
    let quantities = group.iter().map(|judged| &judged.quantity);
    let above_noise = |quantity: &'a Quantity| {
        quantity.stray.as_ref().filter(|stray| !(..=quantity.l2().floor()).contains(&stray.size))
    };
    let found: Vec<_> = quantities.filter_map(|quantity| Some((above_noise(quantity)?, quantity.slice))).collect();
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

/// Whether none of these rulings has an error to show an order with.
pub fn checked_nothing<'a>(mut rulings: impl Iterator<Item = &'a Ruling>) -> bool {
    rulings.all(|ruling| matches!(ruling.judgement.finding, Finding::Exact | Finding::Negligible))
}

/// Why the rule with this index checked nothing, if that is so.
fn nothing_checked(gate: &Gate, index: usize, all: &[Judged]) -> Option<(Finding, String)> {
    let (rule, Slicing { coordinate, one, many }) = (&gate.rules[index], gate.slicing);
    let with_role = |role, rule: usize| {
        all.iter().filter(move |judged| judged.quantity.role == role).map(move |judged| (judged, &judged.rulings[rule]))
    };
    let fields = || with_role(Role::Field, index).chain(with_role(Role::Worst(index), 0));
    let gated = || fields().filter(|(_, ruling)| ruling.gated);
    let residuals = with_role(Role::Residual, 0).map(|(_, ruling)| ruling).filter(|ruling| ruling.gated);
    let in_window = |(judged, _): Case<'_>| judged.quantity.slice.is_some() && rule.covers(judged.quantity.slice);
    let window = rule.window.map(|[low, high]| format!("the window {coordinate} = {} to {}", short(low), short(high)));
    let is_empty = checked_nothing(gated().map(|(_, ruling)| ruling));

    let cause = if fields().next().is_none() {
        "there are no results to compare".to_owned()
    } else if rule.window.is_some() && fields().all(|(judged, _)| judged.quantity.slice.is_none()) {
        format!(
            "the gate has a window in {coordinate}, but the results are not split into {many}; leave the window out"
        )
    } else if let Some(window) = window.as_ref().filter(|_| !fields().any(in_window)) {
        format!("no {one} that the rungs share lies in {window}")
    } else if gated().next().is_none() {
        "the gate chooses no field".to_owned()
    } else if is_empty && gated().any(|(judged, _)| judged.quantity.size.linf > judged.series().floor()) {
        let reason = "every gated error is at the round-off floor, so this problem cannot show an order";
        return Some((Finding::RoundOff, reason.to_owned()));
    } else if is_empty {
        "every gated field is identically zero".to_owned()
    } else if index == 0 && gate.residuals.is_some() && checked_nothing(residuals) {
        let window = window.unwrap_or_else(|| "the domain".to_owned());
        let reason = format!("the constraints were not checked: no {one} in {window} has enough {many} around it");
        return Some((Finding::NothingChecked, reason));
    } else {
        return None;
    };
    Some((Finding::NothingChecked, format!("nothing was checked: {cause}")))
}
