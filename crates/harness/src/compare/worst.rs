//! The worst error of each field over time, which is what converges.

use std::collections::{BTreeMap, BTreeSet};

use super::spacing::refinement;
use super::steps::{Group, Member, Trouble, quantity};
use super::times::is_lone;
use crate::judge::{Gate, Rule};
use crate::measure::Reach;
use crate::model::{Quantity, Role};
use crate::store::{Entry, Rung};

/// For each rule and field, each rung's worst error in the window. `shared` are the errors at the times that all rungs
/// have. Against an exact solution, the times that only some have count too.
pub fn worst_errors(gate: &Gate, rungs: &[Rung], shared: &[Quantity], fixed: bool) -> Vec<Result<Quantity, Trouble>> {
    let has_own_times = rungs.iter().flat_map(Rung::sliced).any(|entry| entry.error.is_some() && is_lone(entry, rungs));
    let mut found = Vec::new();
    for (index, rule) in gate.rules.iter().enumerate() {
        let mut all = if has_own_times { at_own_times(rule, rungs, fixed) } else { at_shared_times(rule, shared) };
        for worst in all.iter_mut().flatten() {
            let times =
                rungs[rungs.len() - 1].sliced().filter(|entry| entry.name == worst.name && rule.covers(entry.slice));
            // The field's size over the whole window sets its round-off, since it may pass through zero.
            let size = times.map(|entry| entry.size.linf).fold(0.0, f64::max);
            worst.raise_scale(size);
            worst.size.linf = worst.size.linf.max(size);
            (worst.role, worst.has_own_times, worst.moments, worst.peak) =
                (Role::Worst(index), has_own_times, None, None);
        }
        found.extend(all);
    }
    found
}

/// The first of `all` whose `error` is largest. NaN sorts above every number.
fn largest<T>(all: impl Iterator<Item = T>, error: impl Fn(&T) -> Option<f64>) -> Option<T> {
    let error = |one: &T| error(one).map_or(0.0, f64::abs);
    all.reduce(|worst, next| if error(&next).total_cmp(&error(&worst)).is_gt() { next } else { worst })
}

fn at_shared_times(rule: &Rule, shared: &[Quantity]) -> Vec<Result<Quantity, Trouble>> {
    let mut fields: BTreeMap<&str, Vec<&Quantity>> = BTreeMap::new();
    for time in shared.iter().filter(|time| time.role == Role::Field && time.slice.is_some() && rule.covers(time.slice))
    {
        fields.entry(&time.name).or_default().push(time);
    }
    let worst = |times: Vec<&Quantity>| {
        let on = |step: usize| largest(times.iter().copied(), |time| time.error(rule.norm, step)).unwrap_or(times[0]);
        let mut worst = on(times[0].cells.len().saturating_sub(1)).clone();
        for (norm, series) in &mut worst.series {
            for (index, step) in series.steps.iter_mut().enumerate() {
                *step = on(index).series.get(norm).and_then(|series| series.steps.get(index)).copied().unwrap_or(*step);
            }
        }
        Ok(Quantity { stray: None, ..worst })
    };
    fields.into_values().map(worst).collect()
}

fn at_own_times(rule: &Rule, rungs: &[Rung], fixed: bool) -> Vec<Result<Quantity, Trouble>> {
    let in_window = |entry: &&Entry| rule.covers(entry.slice);
    let names: BTreeSet<&str> =
        rungs.iter().flat_map(Rung::sliced).filter(in_window).map(|entry| &*entry.name).collect();
    let worst = |name: &str| {
        let mut entries = Vec::new();
        for rung in rungs {
            let times = rung.sliced().filter(in_window).filter(|entry| entry.name == name);
            let lacking =
                || format!("the rung with {} cells has no `{name}` at any time in the window", rung.index.cells);
            entries
                .push((rung, largest(times, |entry| entry.error.as_ref()?.norms.get(rule.norm)).ok_or_else(lacking)?));
        }
        let outlines: Vec<_> = entries.iter().map(|(rung, entry)| (rung.index.cells, rung.outline(entry))).collect();
        let refinement = refinement(&outlines, fixed)?;
        let members = entries.iter().zip(refinement.h).map(|(&(rung, entry), h)| Member { rung, entry, h }).collect();
        let quantity = quantity(Group { members, doubts: refinement.doubts }, Reach::Local, false)?;
        Ok(Quantity { slice: entries[entries.len() - 1].1.slice, ..quantity })
    };
    names.into_iter().map(worst).collect()
}
