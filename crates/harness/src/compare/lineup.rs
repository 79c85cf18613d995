//! Which results of the rungs belong together.

use std::collections::{BTreeMap, HashSet};

use leafwise_util::Result;
use rayon::prelude::*;

use super::spacing::refinement;
use super::steps::{Group, Member, Trouble, quantity};
use super::times::mismatches;
use super::worst::worst_errors;
use crate::judge::{Expected, Gate};
use crate::measure::Reach;
use crate::model::{Quantity, Role};
use crate::solver::Plan;
use crate::store::{Entry, Rung};

/// The quantities of a ladder, and every way in which its rungs do not fit together.
pub fn line_up(gate: &Gate, plan: &Plan, rungs: &[Rung]) -> Result<(Vec<Quantity>, Vec<String>)> {
    let wide = gate.rules.iter().any(|rule| rule.expected == Expected::Exponential);
    let measure = |like: &Entry| {
        let Some(group) = group(gate, plan, rungs, like)? else { return Ok(None) };
        let watched = like.role == Role::Field && gate.rules.iter().any(|rule| rule.covers(like.slice));
        quantity(group, if wide { Reach::Wide } else { Reach::Local }, watched).map(Some)
    };
    let results: Vec<_> =
        distinct(&plan.slices, rungs).into_par_iter().map(|like| (like.role, measure(like))).collect();
    let (mut quantities, mut faults) = (Vec::new(), Vec::new());
    let mut keep = |role, result, quantities: &mut Vec<Quantity>| {
        match result {
            Ok(quantity) => quantities.extend::<Option<Quantity>>(quantity),
            Err(Trouble::Fault(fault)) => faults.extend((role != Role::Unsliced).then_some(fault)),
            Err(Trouble::Error(error)) => return Err(error),
        }
        Ok(())
    };
    results.into_iter().try_for_each(|(role, result)| keep(role, result, &mut quantities))?;
    // Slices that a solver plans are each a result, and must each show the order.
    if (plan.own_slices || plan.slices.is_empty()) && rungs.iter().all(|rung| rung.index.failure.is_none()) {
        let worst = worst_errors(gate, rungs, &quantities, plan.fixed_samples);
        worst.into_iter().try_for_each(|result| keep(Role::Field, result.map(Some), &mut quantities))?;
        if plan.own_slices {
            faults.extend(mismatches(gate, rungs));
        }
    }
    let mut seen = HashSet::new();
    faults.retain(|fault| seen.insert(fault.clone()));
    share_solutions(gate, &mut quantities);
    Ok((quantities, faults))
}

/// One entry for each quantity that any rung has: fields before residuals, and planned slices in their order.
///
/// A rung from the cache may hold more slices than were `planned`.
fn distinct<'a>(planned: &[f64], rungs: &'a [Rung]) -> Vec<&'a Entry> {
    let new_among = |entries: &dyn Fn(&'a Rung) -> Vec<&'a Entry>| {
        let mut found = Vec::new();
        for (index, rung) in rungs.iter().enumerate() {
            let is_new = |entry: &&Entry| rungs[..index].iter().all(|earlier| earlier.find(entry).is_none());
            found.extend(entries(rung).into_iter().filter(is_new));
        }
        found
    };
    let mut distinct = match planned {
        [] => new_among(&|rung| rung.index.entries.iter().collect()),
        _ => planned.iter().flat_map(|&slice| new_among(&|rung| rung.index.on(Some(slice)).collect())).collect(),
    };
    distinct.sort_by_key(|entry| entry.role);
    distinct
}

/// The rungs that have the quantity of `like`, if they are enough; or why they do not fit together.
fn group<'a>(
    gate: &Gate,
    plan: &Plan,
    rungs: &'a [Rung],
    like: &Entry,
) -> std::result::Result<Option<Group<'a>>, String> {
    // Every rung must have a field, and the finest must have a residual too.
    let must_have = |rung: &&Rung| {
        like.role == Role::Field || like.role == Role::Residual && std::ptr::eq(*rung, &rungs[rungs.len() - 1])
    };
    let lacking = rungs.iter().filter(must_have).find(|rung| rung.index.failure.is_none() && rung.find(like).is_none());
    if let Some(rung) = lacking {
        let is_unshared = plan.own_slices
            && like.slice.is_some()
            && rungs.iter().any(|rung| rung.index.failure.is_none() && rung.index.on(like.slice).next().is_none());
        let fault = || {
            format!("the rung with {} cells has no `{}`{}", rung.index.cells, like.name, gate.slicing.at(like.slice))
        };
        return if is_unshared { Ok(None) } else { Err(fault()) };
    }
    // A coarse rung may have stopped sooner, or have too few slices around this one for a residual.
    let mut found: Vec<_> = rungs.iter().rev().map_while(|rung| Some((rung, rung.find(like)?))).collect();
    found.reverse();
    let needed = if like.error.is_some() { 2 } else { 3 };
    if found.len() < rungs.len().min(needed) {
        return Ok(None);
    }
    let outlines: Vec<_> = found.iter().map(|(rung, entry)| (rung.index.cells, rung.outline(entry))).collect();
    let refinement = refinement(&outlines, plan.fixed_samples)?;
    let members = found.into_iter().zip(refinement.h).map(|((rung, entry), h)| Member { rung, entry, h }).collect();
    Ok(Some(Group { members, doubts: refinement.doubts }))
}

/// A solution that passes through zero on one slice is still as large as it is on the other gated ones.
fn share_solutions(gate: &Gate, quantities: &mut [Quantity]) {
    let mut largest: BTreeMap<String, Option<f64>> = BTreeMap::new();
    for quantity in quantities.iter().filter(|quantity| gate.rules.iter().any(|rule| rule.covers(quantity.slice))) {
        let known = largest.entry(quantity.name.clone()).or_default();
        *known = if quantity.solution > *known { quantity.solution } else { *known };
    }
    for quantity in quantities.iter_mut().filter(|quantity| quantity.solution.is_some()) {
        quantity.solution = largest.get(&quantity.name).copied().flatten().or(quantity.solution);
    }
}
