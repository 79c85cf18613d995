//! Rungs that choose their own times: whether they cover the same stretch of time, and what they do not share.

use std::collections::BTreeMap;

use leafwise_util::format::short;

use crate::judge::{Gate, Rule};
use crate::model::{ROUND_OFF, same_to_six_digits};
use crate::store::{Entry, Rung};

/// At a time of its own the finest rung may be this many times as large as the rung before ever is.
const OF_COARSER: f64 = 2.0;
/// Two ends are the same if they are this near, as a part of the run. Adding up steps in single precision errs by less.
const SAME_END: f64 = 1e-4;

/// Whether some rung lacks the time of `entry`, so that it has no rate.
pub fn is_lone(entry: &Entry, rungs: &[Rung]) -> bool {
    rungs.iter().any(|rung| rung.find(entry).is_none())
}

/// Every way in which the rungs' times do not fit together, or do not fit the gate.
pub fn mismatches(gate: &Gate, rungs: &[Rung]) -> Vec<String> {
    let runs: Vec<Run> = rungs.iter().filter_map(Run::of).collect();
    let mut faults = Vec::new();
    for rule in &gate.rules {
        let ends = match rule.window {
            Some(window) => runs.iter().find_map(|run| run.short_of(window, gate.slicing.coordinate)),
            None => different_ends(gate, &runs),
        };
        faults.extend(ends.or_else(|| unshared_end(gate, rule, rungs)));
    }
    faults.extend(lone_blow_up(gate, rungs));
    faults
}

/// The stretch of time that a rung covers. It runs backward if it was written so.
struct Run {
    cells: usize,
    start: f64,
    end: f64,
}

impl Run {
    fn of(rung: &Rung) -> Option<Run> {
        let (cells, times) = (rung.index.cells, || rung.sliced().filter_map(|entry| entry.slice));
        let Some((first, last)) = times().next().zip(times().next_back()) else {
            return rung.index.time.map(|end| Run { cells, start: 0.0, end });
        };
        let [low, high] = [f64::min, f64::max].map(|pick| times().fold(first, pick));
        Some(if last < first { Run { cells, start: high, end: low } } else { Run { cells, start: low, end: high } })
    }

    /// Whether `time` is its end, or no more than `tolerance` from it.
    fn ends_at(&self, time: f64, tolerance: f64) -> bool {
        (self.end - time).abs() <= tolerance.max(SAME_END * (self.end - self.start).abs())
            || same_to_six_digits(self.end, time)
    }

    fn short_of(&self, [low, high]: [f64; 2], name: &str) -> Option<String> {
        let (goal, passes_it) = if self.end < self.start { (low, self.end < low) } else { (high, self.end > high) };
        (!passes_it && !self.ends_at(goal, 0.0)).then(|| {
            let (cells, end, goal) = (self.cells, short(self.end), short(goal));
            format!(
                "{cells} cells end at {name} = {end}, and the gate's window at {goal}: did the solver stop early, or is an \
                 output truncated? If not, end the window at a time that every rung reaches"
            )
        })
    }
}

fn different_ends(gate: &Gate, runs: &[Run]) -> Option<String> {
    let (finest, name) = (runs.last()?, gate.slicing.coordinate);
    let other = runs.iter().find(|run| !finest.ends_at(run.end, gate.main().end_tolerance))?;
    Some(format!(
        "{} cells end at {name} = {} and {} cells at {name} = {}: did the solver stop early, or is an output truncated? If \
         the ends may differ, as they do for a steady state, say by how much with `gate.end_tolerance`",
        other.cells,
        short(other.end),
        finest.cells,
        short(finest.end)
    ))
}

/// Without an exact solution only shared times have errors, so the coarsest rung's last in the window must be one.
fn unshared_end(gate: &Gate, rule: &Rule, rungs: &[Rung]) -> Option<String> {
    let run = Run::of(&rungs[0])?;
    let gated = rungs[0].sliced().filter(|entry| entry.error.is_none() && rule.covers(entry.slice));
    let from_start = |entry: &Entry| entry.slice.map_or(0.0, |time| (time - run.start).abs());
    let last = gated.max_by(|a, b| from_start(a).total_cmp(&from_start(b))).filter(|last| is_lone(last, rungs))?;
    Some(format!(
        "the rungs cannot be compared{}, where the coarsest ends its window, since not all have that time; write the same \
         times on every rung, or give an exact solution",
        gate.slicing.at(last.slice)
    ))
}

/// A time that some rung lacks has no difference between rungs, but the finest may not blow up there.
fn lone_blow_up(gate: &Gate, rungs: &[Rung]) -> Option<String> {
    let [.., before, finest] = rungs else { return None };
    let mut largest: BTreeMap<&str, f64> = BTreeMap::new();
    for entry in before.sliced().filter(|entry| entry.error.is_none()) {
        let noise = ROUND_OFF * gate.main().scales.get(&entry.name).unwrap_or(&0.0);
        let known = largest.entry(&entry.name).or_insert(noise);
        *known = known.max(entry.size.linf);
    }
    let is_astray = |entry: &&Entry| {
        let covered = gate.rules.iter().any(|rule| rule.covers(entry.slice) && rule.chooses(&entry.name));
        let too_large = largest.get(&*entry.name).is_some_and(|largest| entry.size.linf > OF_COARSER * largest);
        entry.size.linf.is_nan() || covered && too_large
    };
    let entry = finest.sliced().filter(|entry| is_lone(entry, rungs)).find(is_astray)?;
    Some(format!(
        "the size of `{}`{}, which not every rung has, is {:.1e} on the finest rung: more than the rung before ever has",
        entry.name,
        gate.slicing.at(entry.slice),
        entry.size.linf
    ))
}

/// What a pass between rungs leaves open, if the finest has gated times that another lacks.
pub fn uncompared(gate: &Gate, rungs: &[Rung]) -> Option<String> {
    let finest = rungs.last()?;
    let name = &finest.sliced().find(|entry| entry.error.is_none())?.name;
    let gated = || finest.sliced().filter(|entry| entry.name == *name && gate.main().covers(entry.slice));
    let (all, lone) = (gated().count(), gated().filter(|entry| is_lone(entry, rungs)).count());
    let many = gate.slicing.many;
    (lone > 0)
        .then(|| format!("only {} of the finest rung's {all} {many} are on every rung and have a rate", all - lone))
}
