//! What every format says of the base.

use leafwise_util::format::printable;

use super::summary::range;
use crate::base::{Change, Changes, Ladder};
use crate::judge::{Check, Verdict};

/// The titles of the table of changes.
pub const TITLES: [&str; 6] =
    ["suite", "gate", "order before", "order after", "finest error before", "finest error after"];

/// What stands under that table.
pub const CAPTION: &str =
    "Before is the base's golden, and after is this run: each field's worst l2 error, wherever the base gated it.";

pub fn heading(changes: &Changes) -> String {
    format!("Against {} (merge base {:.10})", printable(&changes.base.revision).replace('\n', " "), changes.commit)
}

/// What the reviewer is to make of it.
pub fn conclusion(changes: &Changes) -> &'static str {
    match changes.weaker() {
        0 if changes.suites.iter().all(|suite| suite.former_name.is_none()) => "The base has no suites here.",
        0 => "No suite or golden is weaker.",
        _ if changes.base.allow_weaker => "These changes weaken the gate, and --allow-weaker accepts them.",
        _ => "These changes weaken the gate. If they are intended, a maintainer can run with --allow-weaker.",
    }
}

/// The word that stands before a weakening.
pub fn label(check: &Check) -> &'static str {
    if check.verdict == Verdict::Pass { "WEAKER, ALLOWED" } else { "WEAKER" }
}

/// A suite's row of the table.
pub fn row(change: &Change) -> Vec<String> {
    let gate = match &change.former_name {
        None => "new".to_owned(),
        Some(_) if !change.weakenings.is_empty() => "WEAKER".to_owned(),
        Some(former) if *former != change.name => format!("renamed from {former}"),
        Some(_) => "no weaker".to_owned(),
    };
    let sides = [&change.before, &change.after];
    let errors = sides.map(|side| match finest_error(side) {
        None => "-".to_owned(),
        Some(0.0) => "round-off".to_owned(),
        Some(error) => format!("{error:.2e}"),
    });
    [[change.name.clone(), gate], sides.map(|side| range(orders(side).into_iter().flatten())), errors].concat()
}

/// The least and the greatest order of some fields.
pub fn orders(ladders: &[Ladder]) -> Option<[f64; 2]> {
    let orders = || ladders.iter().filter_map(|ladder| ladder.order);
    Some([orders().reduce(f64::min)?, orders().reduce(f64::max)?])
}

/// The largest of their finest errors.
pub fn finest_error(ladders: &[Ladder]) -> Option<f64> {
    ladders.iter().filter_map(|ladder| Some(ladder.errors.last()?.1)).max_by(f64::total_cmp)
}
