//! What one gate asks for and another does not. Rules are matched by what they ask, not by their place.

use std::collections::BTreeSet;

use leafwise_util::format::exact;

use crate::judge::{Expected, Gate, Rule};
use crate::model::some;

/// What a rule lets pass that another did not, and the settings that show it.
type Shortfall = (&'static str, String);

/// A field by its name; `None` stands for those that no rule names.
type Field<'a> = Option<&'a str>;

/// In plain words, what `old` asks and `new` does not. `known` are the solver's fields, or none if it has not run.
pub fn weakenings(old: &Gate, new: &Gate, known: &[&str]) -> Vec<String> {
    let named = old.rules.iter().chain(&new.rules).flat_map(Rule::names).map(String::as_str);
    let fields: BTreeSet<Field<'_>> =
        named.chain(known.iter().copied()).map(Some).chain(known.is_empty().then_some(None)).collect();

    let mut found: Vec<(_, BTreeSet<Field<'_>>)> = Vec::new();
    for (rule, &field) in old.rules.iter().flat_map(|rule| fields.iter().map(move |field| (rule, field))) {
        for shortfall in [order(rule, new, field), ceiling(rule, new, field)].concat() {
            let key = (shortfall, rule.norm);
            match found.iter_mut().find(|(other, _)| *other == key) {
                Some((_, concerned)) => concerned.extend([field]),
                None => found.push((key, [field].into())),
            }
        }
    }
    let of_fields = found.into_iter().map(|(((what, detail), norm), concerned)| {
        let names = match concerned.contains(&None) {
            true if concerned.len() == fields.len() => "any field".to_owned(),
            true => "some fields".to_owned(),
            false => some(concerned.into_iter().flatten(), 6),
        };
        format!("{what} for {names} in {}{detail}", norm.name())
    });
    let residuals = old.residuals.map(|_| shortfalls(&old.for_residuals(), &new.for_residuals())).unwrap_or_default();
    let residuals = residuals.into_iter().map(|(what, detail)| format!("{what} for the constraints{detail}"));
    of_fields.chain(residuals).chain(excuses(old.main(), new.main())).collect()
}

/// How the nearest rule of `new` falls short of the order that `old` asks of `field`.
fn order(old: &Rule, new: &Gate, field: Field<'_>) -> Vec<Shortfall> {
    let chooses = |rule: &Rule| field.map_or(rule.fields.is_none(), |name| rule.chooses(name));
    if !chooses(old) {
        return Vec::new();
    }
    let heirs = new.rules.iter().filter(|rule| rule.norm == old.norm && chooses(rule));
    let nearest = heirs.map(|rule| shortfalls(old, rule)).min_by_key(Vec::len);
    nearest.unwrap_or_else(|| vec![("the order is no longer gated", String::new())])
}

/// How the nearest rule of `new` falls short of the ceiling that `old` puts on `field`.
fn ceiling(old: &Rule, new: &Gate, field: Field<'_>) -> Vec<Shortfall> {
    let lowest = |rule: &Rule| {
        let own = rule.ceilings.iter().filter(|(only, _)| only.is_none() || only.as_deref() == field);
        own.map(|(_, ceiling)| *ceiling).reduce(f64::min)
    };
    let Some(was) = lowest(old) else { return Vec::new() };
    let larger = |now: String| ("larger errors now pass", format!(": `max_error` was {} and is {now}", exact(was)));
    let heirs = new.rules.iter().filter(|rule| rule.norm == old.norm).filter_map(|rule| Some((rule, lowest(rule)?)));
    let of_heir = |(rule, now)| (now > was).then(|| larger(exact(now))).into_iter().chain(window(old, rule)).collect();
    heirs.map(of_heir).min_by_key(Vec::len).unwrap_or_else(|| vec![larger("not set".to_owned())])
}

fn shortfalls(old: &Rule, new: &Rule) -> Vec<Shortfall> {
    let change = |what| (what, format!(": the expected order was {} and is {}", old.expected, new.expected));
    let band = match (old.expected, new.expected) {
        (Expected::Exponential, Expected::Exponential) => None,
        (Expected::Order(was), Expected::Order(now)) => {
            let is_wider = now.lowest() < was.lowest() || !was.allow_higher && now.tolerance > was.tolerance;
            let changes = [
                (now.order < was.order).then(|| change("a lower order now passes")),
                (now.allow_higher && !was.allow_higher).then(|| change("any higher order now passes")),
                is_wider.then(|| change("rates further from the order now pass")),
                (now.method != was.method).then(|| ("another `method` judges the order", String::new())),
            ];
            changes.into_iter().flatten().next()
        }
        _ => Some(change("another kind of convergence now passes")),
    };
    band.into_iter().chain(window(old, new)).collect()
}

fn window(old: &Rule, new: &Rule) -> Option<Shortfall> {
    let [low, high] = new.window?;
    let show = |[low, high]: [f64; 2]| format!("{} to {}", exact(low), exact(high));
    let was = old.window.map_or("unlimited".to_owned(), show);
    let is_narrower = old.window.is_none_or(|was| low > was[0] || high < was[1]);
    is_narrower.then(|| ("the window is narrower", format!(": it was {was} and is {}", show([low, high]))))
}

/// What `new` declares that it need not check, and `old` did not.
fn excuses<'a>(old: &'a Rule, new: &'a Rule) -> impl Iterator<Item = String> {
    let larger = new.scales.iter().filter(|(name, now)| old.scales.get(*name).is_none_or(|was| *now > was));
    let scales = larger.map(|(name, now)| {
        let (was, now) = (old.scales.get(name).map_or("not set".to_owned(), |was| exact(*was)), exact(*now));
        format!("larger errors of {name} now count as round-off: `gate.scale.{name}` was {was} and is {now}")
    });
    let [was, now] = [old, new].map(|rule| exact(rule.end_tolerance));
    let ends = format!("the rungs may end further apart in time: `gate.end_tolerance` was {was} and is {now}");
    scales.chain((new.end_tolerance > old.end_tolerance).then_some(ends))
}
