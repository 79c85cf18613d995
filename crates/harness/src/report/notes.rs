//! What a verdict does not say by itself: cautions, and all that was left out, with the reason.

use leafwise_util::format::{count, list, printable, short};

use super::summary::range;
use crate::judge::{Finding, Gate, Judged, Verdict};
use crate::model::{Reference, Role, is_time, some};
use crate::outcome::Outcome;

/// Every note on a suite.
pub fn notes(outcome: &Outcome) -> Vec<String> {
    others(outcome).into_iter().chain(outside_the_window(outcome)).collect()
}

/// The notes for a terminal. Nearly every suite of leaves has one on its window, and those would bury the others.
pub fn remarks(outcome: &Outcome) -> Vec<String> {
    if is_time(outcome.suite.gate.slicing.coordinate) { notes(outcome) } else { others(outcome) }
}

fn others(outcome: &Outcome) -> Vec<String> {
    let (gate, fields) = (&outcome.suite.gate, outcome.by_name(Role::Field));
    let names = |holds: &dyn Fn(&str, &[&Judged]) -> bool| {
        list(fields.iter().filter(|(name, group)| holds(name, group)).map(|(name, _)| name))
    };
    let is_zero = |group: &[&Judged]| group.iter().all(|judged| judged.series().is_exact());
    let all_are = |group: &[&Judged], finding| {
        let mut all = outcome.judged.iter().filter(|judged| judged.quantity.name == group[0].quantity.name);
        all.all(|judged| judged.main().judgement.finding == finding)
    };
    let scales = gate.main().scales.iter().map(|(name, scale)| format!("{name} against {}", short(*scale)));
    let lists = [
        (
            "not gated, since `fields` leaves them out",
            names(&|name, _| !gate.rules.iter().any(|rule| rule.chooses(name))),
        ),
        ("exact (identically zero)", names(&|_, group| is_zero(group))),
        ("exact to round-off", names(&|_, group| !is_zero(group) && all_are(group, Finding::Exact))),
        ("zero to round-off", names(&|_, group| !is_zero(group) && all_are(group, Finding::Negligible))),
        ("measured against a declared scale", list(scales)),
        ("coarse rungs left out as pre-asymptotic", list(fields.iter().filter_map(|(_, group)| trimmed(gate, group)))),
        ("no order of their own, but within the worst error over time", without_a_say(outcome)),
        ("not checked, since written by the solver but not read", list(&outcome.unread)),
        ("further checks", list(further_checks(outcome))),
        ("cached, not computed by this run", list(outcome.cached.iter().map(|cells| format!("{cells} cells")))),
    ];
    let lists =
        lists.into_iter().filter(|(_, items)| !items.is_empty()).map(|(note, items)| format!("{note}: {items}"));
    let ends = gate.main().end_tolerance;
    let ends = (ends > 0.0).then(|| format!("the rungs may end at times up to {} apart, as declared", short(ends)));
    // Residuals do show that the equations hold.
    let only_itself = outcome.suite.reference == Reference::Richardson && gate.residuals.is_none();
    let caveat = (only_itself && outcome.verdict() == Verdict::Pass)
        .then(|| "a Richardson reference shows convergence, not that the solver solves the right equation".to_owned());
    let cautions = outcome.cautions.iter().map(|caution| format!("caution: {caution}"));
    cautions.chain(lists).chain(ends).chain(caveat).map(|note| printable(&note)).collect()
}

/// The field, with the norm if that is not the gate's, if it passes without its coarse rungs.
fn trimmed(gate: &Gate, group: &[&Judged]) -> Option<String> {
    let mut rulings = group.iter().flat_map(|judged| &judged.rulings);
    let (name, norm) =
        (&group[0].quantity.name, rulings.find(|ruling| ruling.gated && ruling.judgement.left_out > 0)?.norm);
    Some(if norm == gate.main().norm { name.clone() } else { format!("{name} in {}", norm.name()) })
}

/// The first few times that the gate covers, and that only the worst error speaks for.
fn without_a_say(outcome: &Outcome) -> String {
    let Gate { rules, slicing, .. } = &outcome.suite.gate;
    let has_no_say = |judged @ Judged { quantity, rulings }: &&Judged| {
        let mut pairs = rules.iter().zip(rulings).filter(|_| quantity.role == Role::Field && !judged.is_exact());
        pairs.any(|(rule, ruling)| !ruling.gated && rule.chooses(&quantity.name) && rule.covers(quantity.slice))
    };
    let all = outcome.judged.iter().filter(has_no_say).map(|judged| &judged.quantity);
    some(all.map(|quantity| format!("{}{}", quantity.name, slicing.at(quantity.slice))), 4)
}

/// How many slices no window covers.
fn outside_the_window(outcome: &Outcome) -> Option<String> {
    let (Gate { rules, slicing, .. }, fields) = (&outcome.suite.gate, outcome.by_name(Role::Field));
    let (_, slices) = fields.first()?;
    let outside = slices.iter().filter(|judged| !rules.iter().any(|rule| rule.covers(judged.quantity.slice))).count();
    let [low, high] = rules[0].window?.map(short);
    let which = match outside {
        _ if outcome.judged.iter().any(|judged| judged.quantity.has_own_times) => format!("any other {}", slicing.one),
        0 => return None,
        _ => format!("{} of {}", count(outside, slicing.one, slicing.many), slices.len()),
    };
    Some(format!("not gated, as outside the window {low} ≤ {} ≤ {high}: {which}", slicing.coordinate))
}

/// The finest rates that each `[[gate.check]]` found.
fn further_checks(outcome: &Outcome) -> impl Iterator<Item = String> {
    outcome.suite.gate.rules.iter().enumerate().skip(1).map(|(index, rule)| {
        let fields = outcome.gated(Role::Field).map(|judged| (judged, &judged.rulings[index]));
        let rulings = fields.chain(outcome.gated(Role::Worst(index)).map(|judged| (judged, judged.main())));
        let rates =
            range(rulings.filter(|(_, ruling)| ruling.gated).filter_map(|(judged, ruling)| judged.order(ruling)));
        let fields = rule.fields.as_ref().map(|fields| format!(" of {}", fields.join(" and "))).unwrap_or_default();
        format!("{}{fields} at {rates} (expected {})", rule.norm.name(), rule.expected)
    })
}
