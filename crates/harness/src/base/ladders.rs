//! The errors of a suite at the base and now, measured alike: in l2, and where the base's gate looked.

use std::collections::BTreeMap;

use leafwise_util::format::inert;

use crate::golden::{self, Golden, Row};
use crate::judge::Judged;
use crate::model::{Reference, Role, Series, Step};
use crate::outcome::Outcome;
use crate::suite::Suite;

/// The worst error of one field on each rung.
#[derive(Debug)]
pub struct Ladder {
    pub field: String,
    /// The cells and the error, from coarse to fine. Zero stands for round-off.
    pub errors: Vec<(usize, f64)>,
    /// Between the finest rungs.
    pub order: Option<f64>,
}

/// The ladders of the fields that `was` gated, by its `golden` and by the `run`.
pub fn ladders(golden: Option<&Golden>, was: &Suite, run: &Outcome) -> [Vec<Ladder>; 2] {
    let measured: Vec<Row> = golden::rows(&run.judged, golden::VERSION).collect();
    let (fields, rules) = (run.by_name(Role::Field), &was.gate.rules);
    [(golden.map_or(&[][..], |golden| &golden.rows), was), (&measured, &run.suite)].map(|(rows, suite)| {
        let ladder = |(field, slices): &(&str, Vec<&Judged>)| {
            let is_gated = |slice| rules.iter().any(|rule| rule.chooses(field) && rule.covers(slice));
            let name = inert(field);
            let errors = worst(rows.iter().filter(|row| row.key[0] == name && is_gated(row.key[1].parse().ok())));
            let order = order(&errors, suite, &spacings(slices[0], &run.suite));
            (!errors.is_empty()).then(|| Ladder { field: (*field).to_owned(), errors, order })
        };
        fields.iter().filter_map(ladder).collect()
    })
}

fn worst<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<(usize, f64)> {
    let mut worst: BTreeMap<usize, f64> = BTreeMap::new();
    for (cells, row) in rows.filter_map(|row| Some((row.key[2].parse().ok()?, row))) {
        let error = if row.floor.is_some_and(|floor| row.norms[0] <= floor) { 0.0 } else { row.norms[0].abs() };
        let known = worst.entry(cells).or_default();
        *known = std::cmp::max_by(*known, error, f64::total_cmp);
    }
    worst.into_iter().collect()
}

/// The h of each rung of `suite`, by its cells. A golden does not hold it.
fn spacings(Judged { quantity, .. }: &Judged, suite: &Suite) -> BTreeMap<usize, f64> {
    let steps = &quantity.l2().steps;
    let finest = steps.last().map(|step| step.reference_h).filter(|h| *h > 0.0);
    let known = quantity.cells.iter().copied().zip(steps.iter().map(|step| step.h));
    known.chain(suite.cells().pop().zip(finest)).collect()
}

/// The rate between the last two `errors` of `suite`, if the spacings of their rungs are known.
fn order(errors: &[(usize, f64)], suite: &Suite, spacings: &BTreeMap<usize, f64>) -> Option<f64> {
    // Where h goes as 1/cells, it is known for rungs that no longer run too.
    let lengths = || spacings.iter().map(|(cells, h)| *cells as f64 * h);
    let length = lengths().next().filter(|first| lengths().all(|length| (length / first - 1.0).abs() < 1e-3));
    let h = |cells: usize| spacings.get(&cells).copied().or(length.map(|length| length / cells as f64));
    let step = |&(cells, error): &(usize, f64)| {
        let reference_h = match suite.reference {
            Reference::Exact => 0.0,
            Reference::Richardson => h(suite.cells().into_iter().find(|finer| *finer > cells)?)?,
        };
        Some(Step { h: h(cells)?, reference_h, error, ..Step::default() })
    };
    let steps = errors.last_chunk::<2>()?.iter().map(step).collect::<Option<_>>()?;
    Series { steps, ..Series::default() }.finest_rate()
}
