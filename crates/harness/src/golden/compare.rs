//! How a run differs from its golden. What is allowed follows from the blessed numbers, never the new ones.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use leafwise_util::files;
use leafwise_util::format::count;

use super::file::{self, Golden, Key, NORMS, Row, describe, describe_field};
use crate::judge::{Check, Finding, Subject};
use crate::measure::MOMENTS;
use crate::outcome::{Difference, Outcome};

/// Other processors move a number by up to this many round-off floors.
const FLOORS: f64 = 10.0;
/// Version 1 does not hold the floor. The run's own stands in, but for no more than this part of a blessed error.
const UNKNOWN_FLOOR: f64 = 1e-3;

/// Every way in which a run differs from a golden.
#[derive(Default)]
pub struct Comparison {
    pub reasons: Vec<String>,
    /// The worst first.
    pub numbers: Vec<Difference>,
    /// The name of the slices' coordinate.
    coordinate: &'static str,
}

impl Comparison {
    pub fn new(old: &Golden, outcome: &Outcome) -> Comparison {
        let mut comparison = Comparison { coordinate: outcome.suite.gate.slicing.coordinate, ..Comparison::default() };
        comparison.settings(&old.settings, &outcome.suite.lines());
        comparison.rows(old, outcome);
        comparison.numbers.sort_by(|a, b| b.change.abs().total_cmp(&a.change.abs()));
        if let Some(worst) = comparison.numbers.first() {
            let differ = count(comparison.numbers.len(), "number differs", "numbers differ");
            comparison
                .reasons
                .push(format!("{differ} from the golden, by up to {:+.2e} of the old value", worst.change));
        }
        comparison
    }

    fn settings(&mut self, old: &[String], new: &[String]) {
        let only = |here: &[String], there: &[String], mark: &str| -> String {
            here.iter().filter(|line| !there.contains(line)).map(|line| format!("\n{mark} {line}")).collect()
        };
        let changed = only(old, new, "was:") + &only(new, old, "now:");
        if !changed.is_empty() {
            self.reasons.push(format!("the suite has changed since its golden was blessed{changed}"));
        }
    }

    fn rows(&mut self, old: &Golden, outcome: &Outcome) {
        let mut left: BTreeMap<&Key, &Row> = old.rows.iter().map(|row| (&row.key, row)).collect();
        if old.rows.is_empty() {
            self.reasons.push("the golden has no rows".to_owned());
        } else if left.len() < old.rows.len() {
            self.reasons.push("the golden has a row twice".to_owned());
        }
        let smallest = smallest(old);
        let (mut added, mut misplaced) = (Vec::new(), Vec::new());
        for new in file::rows(&outcome.judged, old.version) {
            match left.remove(&new.key) {
                Some(blessed) if old.version > 1 && blessed.moments.is_some() != new.moments.is_some() => {
                    misplaced.push(new.key)
                }
                Some(blessed) => {
                    self.row(blessed, &new, floor(blessed, &new, smallest), outcome.suite.golden_tolerance)
                }
                None => added.push(new.key),
            }
        }
        self.unmatched(&misplaced, "whose moments are missing or misplaced");
        self.unmatched(&added, "of this run that the golden lacks");
        self.unmatched(&left.into_keys().cloned().collect::<Vec<_>>(), "of the golden that this run lacks");
    }

    fn row(&mut self, old: &Row, new: &Row, floor: f64, tolerance: f64) {
        let coordinate = self.coordinate;
        for (index, name) in NORMS.into_iter().enumerate().take(stored_norms(old)) {
            let allowed = allowance(old.norms[index], floor, tolerance);
            self.number(
                || format!("{}, {name}", describe(&old.key, coordinate)),
                old.norms[index],
                new.norms[index],
                allowed,
            );
        }
        // The solution may move as far as its largest error may.
        let allowed = allowance(old.norms[1], floor, tolerance);
        let field = &old.key;
        for (index, (old, new)) in old.moments.iter().flatten().zip(new.moments.iter().flatten()).enumerate() {
            let place = || format!("{}, {} of the finest rung", describe_field(field, coordinate), MOMENTS[index]);
            self.number(place, *old, *new, allowed);
        }
    }

    fn number(&mut self, place: impl FnOnce() -> String, old: f64, new: f64, allowed: f64) {
        let agrees = (new - old).abs() <= allowed;
        if !agrees {
            self.numbers.push(Difference { place: place(), old, new, change: (new - old) / old });
        }
    }

    fn unmatched(&mut self, keys: &[Key], what: &str) {
        if let Some(first) = keys.first() {
            let rows = count(keys.len(), "row", "rows");
            self.reasons.push(format!("{rows} {what}, the first being {}", describe(first, self.coordinate)));
        }
    }
}

/// How far a number may be from a blessed `error`.
pub fn allowance(error: f64, floor: f64, tolerance: f64) -> f64 {
    tolerance * error + FLOORS * floor
}

/// How many norms a blessed row has. Where l2 is noise, linf is not stored.
pub fn stored_norms(row: &Row) -> usize {
    if row.norms[0] == 0.0 { 1 } else { 2 }
}

/// The least error that `golden` holds as a number.
pub fn smallest(golden: &Golden) -> f64 {
    golden.rows.iter().map(|row| row.norms[0]).filter(|&l2| l2 > 0.0).reduce(f64::min).unwrap_or(0.0)
}

/// The round-off floor for a row. `smallest` is that of its golden.
pub fn floor(old: &Row, new: &Row, smallest: f64) -> f64 {
    match old.floor {
        Some(blessed) => blessed,
        // Version 1 says only that this was noise, which must at least stay below every real error.
        None if old.norms[0] == 0.0 => new.floor.unwrap_or(0.0).min(smallest),
        None => new.floor.unwrap_or(0.0).min(UNKNOWN_FLOOR * old.norms[0]),
    }
}

/// Adds to `outcome` the checks against its golden in `folder`.
pub fn compare(outcome: &mut Outcome, folder: &Path) {
    let path = file::path(folder, &outcome.suite);
    let unusable = |reason| Comparison { reasons: vec![reason], ..Comparison::default() };
    let Comparison { reasons, numbers, .. } = match Golden::read(&path) {
        Ok(old) => Comparison::new(&old, outcome),
        Err(_) if !path.exists() => unusable(format!("{} is missing", path.display())),
        Err(error) => unusable(error.to_string()),
    };
    if reasons.is_empty() {
        let rows = count(file::rows(&outcome.judged, file::VERSION).count(), "row matches", "rows match");
        outcome.checks.push(Check::new(Subject::Golden, Finding::GoldenMatches, format!("{rows} the golden")));
    }
    outcome
        .checks
        .extend(reasons.into_iter().map(|reason| Check::new(Subject::Golden, Finding::GoldenDiffers, reason)));
    outcome.differences = numbers;
}

/// A failed check for each golden in `folder` that belongs to none of the suites `known`.
pub fn orphans(folder: &Path, known: &[String]) -> Vec<Check> {
    let files = [folder.to_owned(), folder.join("quick")].map(|folder| files::entries(&folder).unwrap_or_default());
    let is_orphan = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "csv")
            && !known.iter().any(|name| path.file_stem().is_some_and(|stem| stem == name.as_str()))
            && file::claimed_version(path).is_some()
    };
    let check = |path: PathBuf| {
        let reason = format!("the suite of {} has gone; restore the suite or delete the golden", path.display());
        Check::new(Subject::Golden, Finding::GoldenDiffers, reason)
    };
    files.into_iter().flatten().filter(is_orphan).map(check).collect()
}
