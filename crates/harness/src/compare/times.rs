//! Rungs that choose their own times: whether they cover the same stretch of time, and what they do not share.

use std::collections::BTreeMap;

use leafwise_util::format::short;

use crate::judge::{Gate, Rule};
use crate::model::{Outline, ROUND_OFF, Shape, is_time};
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
            Some(window) => {
                let short = runs.iter().find_map(|run| run.short_of(window, gate.slicing.coordinate));
                short.or_else(|| rungs.iter().find_map(|rung| only_the_start(gate, rule, rung)))
            }
            None => different_ends(gate, &runs),
        };
        faults.extend(ends.or_else(|| unshared_end(gate, rule, rungs)));
    }
    faults.extend(lone_blow_up(gate, rungs));
    faults.extend(rungs.iter().find_map(|rung| lone_damage(gate, rung, rungs)));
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
            let spans = rung.index.entries.iter().flat_map(|entry| &rung.outline(entry).spans);
            let axis = spans.filter(|span| is_time(&span.name)).map(|span| span.ends).next();
            return axis.or(rung.index.time.map(|end| [0.0, end])).map(|[start, end]| Run { cells, start, end });
        };
        let [low, high] = [f64::min, f64::max].map(|pick| times().fold(first, pick));
        Some(if last < first { Run { cells, start: high, end: low } } else { Run { cells, start: low, end: high } })
    }

    /// Whether `time` is its end, or no more than `tolerance` from it.
    fn ends_at(&self, time: f64, tolerance: f64) -> bool {
        (self.end - time).abs() <= tolerance.max(SAME_END * (self.end - self.start).abs())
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

/// A last step that overshoots the window must not leave the initial data to speak for the solver.
fn only_the_start(gate: &Gate, rule: &Rule, rung: &Rung) -> Option<String> {
    let (run, [low, high]) = (Run::of(rung)?, rule.window?);
    let mut gated = rung.sliced().filter(|entry| rule.covers(entry.slice)).peekable();
    let opens_the_window = [0.0, if run.end < run.start { high } else { low }].contains(&run.start) && low < high;
    (opens_the_window && gated.peek().is_some() && gated.all(|entry| entry.slice == Some(run.start))).then(|| {
        let (cells, at) = (run.cells, gate.slicing.at(Some(run.start)));
        format!("with {cells} cells the window holds only the start of the run{at}; widen it to hold a later time")
    })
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
        covered && too_large
    };
    let entry = finest.sliced().filter(|entry| is_lone(entry, rungs)).find(is_astray)?;
    Some(format!(
        "the size of `{}`{}, which not every rung has, is {:.1e} on the finest rung: more than the rung before ever has",
        entry.name,
        gate.slicing.at(entry.slice),
        entry.size.linf
    ))
}

/// Nothing else looks at a time that only some rungs have, which may be NaN, or cut short where all others are alike.
fn lone_damage(gate: &Gate, rung: &Rung, rungs: &[Rung]) -> Option<String> {
    let nodes = |entry: &Entry| match rung.outline(entry) {
        grid @ Outline { shape: Shape::Grid, .. } => grid.nodes(),
        Outline { shape: Shape::Points { count, .. }, .. } => *count,
        Outline { shape: Shape::Mesh { .. }, .. } => 0,
    };
    // For each field, how many of its times have each number of nodes.
    let mut tallies: BTreeMap<&str, BTreeMap<usize, usize>> = BTreeMap::new();
    rung.sliced().for_each(|entry| *tallies.entry(&entry.name).or_default().entry(nodes(entry)).or_default() += 1);
    let damage = |entry: &Entry| {
        let tally = &tallies[&*entry.name];
        let is_cut = tally.len() == 2 && tally.first_key_value() == Some((&nodes(entry), &1));
        let cause = match entry.size.linf.is_finite() {
            true => is_cut.then_some("has fewer values than at every other time: is the output truncated?")?,
            false => "is NaN or infinite",
        };
        Some(format!("with {} cells, `{}`{} {cause}", rung.index.cells, entry.name, gate.slicing.at(entry.slice)))
    };
    rung.sliced().filter(|entry| is_lone(entry, rungs)).find_map(damage)
}

/// What a pass leaves open, if some rung has gated times that another lacks.
pub fn uncompared(gate: &Gate, rungs: &[Rung]) -> Option<String> {
    let first = rungs.last()?.sliced().next()?;
    let count = |rung: &Rung, keep: &dyn Fn(&Entry) -> bool| {
        rung.sliced().filter(|entry| entry.name == first.name && gate.main().covers(entry.slice) && keep(entry)).count()
    };
    let (all, shared) =
        (rungs.iter().map(|rung| count(rung, &|_| true)).max()?, count(&rungs[0], &|entry| !is_lone(entry, rungs)));
    let rest = if first.error.is_some() { "; the others count only towards the worst error" } else { "" };
    (shared < all)
        .then(|| format!("only {shared} of up to {all} {} are on every rung and have a rate{rest}", gate.slicing.many))
}
