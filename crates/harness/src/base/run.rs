//! What the base's gate asked of a run, and a gate that looks stricter no longer does.

use leafwise_util::format::{exact, short};

use crate::judge::{Finding, Judged, Rule};
use crate::model::{Reference, Role, same_to_six_digits};
use crate::outcome::Outcome;
use crate::suite::Suite;

/// In plain words, where the `run` would not have met the suite that it `was`.
pub fn shortfalls(was: &Suite, run: &Outcome) -> Vec<String> {
    let of_rule = |rule| [above_the_ceiling(was, rule, run), short_of_the_window(rule, run), gone_to_zero(rule, run)];
    was.gate.rules.iter().flat_map(of_rule).flatten().collect()
}

/// A ceiling holds for the finest error, so a finer rung would make room for a worse solver.
fn above_the_ceiling(was: &Suite, rule: &Rule, run: &Outcome) -> Option<String> {
    let cells = was.cells().into_iter().nth_back(usize::from(was.reference == Reference::Richardson))?;
    let quantities = run.judged.iter().map(|judged| &judged.quantity);
    let mut held = quantities.filter(|it| matches!(it.role, Role::Field | Role::Worst(_)) && rule.covers(it.slice));
    held.find_map(|quantity| {
        let step = quantity.cells.split_last()?.1.iter().position(|coarser| *coarser == cells)?;
        let (name, error) = (&quantity.name, quantity.error(rule.norm, step)?);
        let own = rule.ceilings.iter().filter(|(only, _)| only.as_ref().is_none_or(|only| only == name));
        let ceiling = own.map(|(_, ceiling)| *ceiling).find(|ceiling| error > *ceiling)?;
        let found = format!("the error of {name} in {} with {cells} cells is {error:.2e}", rule.norm.name());
        Some(format!("{found}, above the `max_error` of {} that now holds only for a finer rung", exact(ceiling)))
    })
}

/// A field that the gate names may not be zero, and any other may.
fn gone_to_zero(rule: &Rule, run: &Outcome) -> Option<String> {
    let is_zero = |times: &[&Judged]| times.iter().all(|time| time.main().judgement.finding == Finding::Exact);
    let mut fields = run.by_name(Role::Field).into_iter();
    let (name, _) = fields.find(|(name, times)| rule.asks_for(name) && is_zero(times))?;
    Some(format!("{name} had to show its order, and now passes for having no error at all"))
}

/// A window also obliges the rungs to reach its end.
fn short_of_the_window(rule: &Rule, run: &Outcome) -> Option<String> {
    let [low, high] = rule.window.filter(|_| run.suite.gate.main().window.is_none())?;
    let (_, slices) = run.by_name(Role::Field).into_iter().next()?;
    let (start, end) = (slices.first()?.quantity.slice?, slices.last()?.quantity.slice?);
    let (goal, is_short) = if end < start { (low, end > low) } else { (high, end < high) };
    (is_short && !same_to_six_digits(end, goal)).then(|| {
        let (name, end, goal) = (run.suite.gate.slicing.coordinate, short(end), short(goal));
        format!("the rungs had to reach {name} = {goal}, and without a window they are compared only as far as {end}")
    })
}
