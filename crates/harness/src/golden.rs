//! Blessed numbers, which show a change that keeps the order.
//!
//! A golden is a CSV file. Its comment lines give the format's version and the suite's settings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::analysis::judge::Finding;
use crate::error::{Error, Result};
use crate::files::{self, Batch};
use crate::format::{self, count};
use crate::input::text;
use crate::outcome::{Check, Outcome};
use crate::suite::Suite;

const FIRST_LINE: &str = "# leafwise golden, version 1";
const HEADER: [&str; 5] = ["field", "z", "cells", "l2", "linf"];
const MAX_BYTES: u64 = 256 << 20;
/// What stands for an error too small to be more than noise.
const NOISE: &str = "round-off";
/// Two errors agree within this fraction, plus [`FLOORS`] times the round-off floor of their field.
const TOLERANCE: f64 = 1e-6;
const FLOORS: f64 = 10.0;

/// The field, the leaf and the cells of a row, as written.
type Key = [String; 3];

#[derive(Default)]
struct Golden {
    settings: Vec<String>,
    /// With l2 and linf; zero stands for noise.
    rows: Vec<(Key, [f64; 2])>,
}

/// A number that differs from its golden.
#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    /// The field, the leaf, the cells and the norm.
    pub place: String,
    /// The golden's value; zero stands for round-off.
    pub old: f64,
    /// This run's value; zero stands for round-off.
    pub new: f64,
    /// (new − old) / old.
    pub change: f64,
}

impl Difference {
    /// The titles of [`Difference::cells`].
    pub const TITLES: [&str; 4] = ["number", "old", "new", "relative change"];

    /// Its row of a table of differences.
    pub fn cells(&self) -> Vec<String> {
        vec![
            self.place.clone(),
            format!("{:.6e}", self.old),
            format!("{:.6e}", self.new),
            format!("{:+.2e}", self.change),
        ]
    }
}

/// The golden of `suite` in `folder`.
pub fn path(folder: &Path, suite: &Suite) -> PathBuf {
    folder.join(if suite.quick { "quick" } else { "" }).join(format!("{}.csv", suite.name))
}

fn describe([field, z, cells]: &Key) -> String {
    if z.is_empty() { format!("{field}, {cells} cells") } else { format!("{field}, z = {z}, {cells} cells") }
}

impl Golden {
    /// The golden that `outcome` would become, and the round-off floor of each row.
    fn of(outcome: &Outcome) -> (Golden, Vec<f64>) {
        let (mut rows, mut floors) = (Vec::new(), Vec::new());
        let chosen = &outcome.suite.gate.fields;
        for series in &outcome.series {
            // A field that no gate watches may be nothing but noise, with no larger scale to show it.
            let watched = series.residual
                || chosen.as_ref().is_none_or(|fields| fields.contains(&series.name))
                || series.finest_error().is_some_and(|error| error < 0.1 * series.ladder.scale);
            let floor = if watched { series.ladder.floor() } else { series.ladder.scale };
            let z = series.z.map(|z| format::exact(format!("{z:.9e}").parse().unwrap_or(z))).unwrap_or_default();
            for (step, (cells, linf)) in series.ladder.steps.iter().zip(&series.rows) {
                let norms = if step.error <= floor { [0.0; 2] } else { [step.error, *linf] };
                rows.push(([format::inert(&series.name), z.clone(), cells.to_string()], norms));
                floors.push(floor);
            }
        }
        (Golden { settings: outcome.suite.settings.clone(), rows }, floors)
    }

    fn text(&self) -> String {
        let number = |value: f64| if value == 0.0 { NOISE.to_owned() } else { format!("{value:.8e}") };
        let rows = self.rows.iter().map(|(key, norms)| key.iter().cloned().chain(norms.map(number)).collect());
        let settings: String = self.settings.iter().map(|line| format!("# {line}\n")).collect();
        format!("{FIRST_LINE}\n{settings}{}", format::csv(&HEADER, rows))
    }

    fn read(path: &Path) -> Result<Golden> {
        let text = text::read(path, MAX_BYTES)?;
        let error = |line: usize, cause: &str| Error::line(path, line, text.lines().nth(line - 1).unwrap_or(""), cause);
        if text.lines().next() != Some(FIRST_LINE) {
            return Err(error(1, "this is not a golden of version 1, the one that this Leafwise reads"));
        }
        let comments = text.lines().take_while(|line| line.starts_with('#')).count();
        let settings = text.lines().take(comments).skip(1).map(|line| line[1..].trim().to_owned()).collect();
        let body = text.split_inclusive('\n').skip(comments).collect::<String>();
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(body.as_bytes());
        if !reader.headers().is_ok_and(|names| names == HEADER[..]) {
            return Err(error(comments + 1, "expected the columns field, z, cells, l2, linf"));
        }
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(|cause| Error::file(path, cause))?;
            let number = |cell: &str| {
                if cell == NOISE { Some(0.0) } else { cell.parse().ok().filter(|value: &f64| value.is_finite()) }
            };
            let norms =
                (record.len() == HEADER.len()).then(|| Some([number(&record[3])?, number(&record[4])?])).flatten();
            let line = comments + record.position().map_or(1, |position| position.line() as usize);
            let norms = norms.ok_or_else(|| error(line, "expected a field, a leaf, cells and two finite numbers"))?;
            rows.push(([0, 1, 2].map(|column| record[column].to_owned()), norms));
        }
        Ok(Golden { settings, rows })
    }
}

/// Every way in which `outcome` differs from the golden in `path`, and the numbers that differ.
fn differences(outcome: &Outcome, path: &Path) -> (Vec<String>, Vec<Difference>) {
    let old = match Golden::read(path) {
        Ok(old) => old,
        Err(_) if !path.exists() => return (vec![format!("{} is missing", path.display())], Vec::new()),
        Err(error) => return (vec![error.to_string()], Vec::new()),
    };
    let (new, floors) = Golden::of(outcome);
    let (mut reasons, mut numbers) = (Vec::new(), Vec::new());

    let only = |here: &Golden, there: &Golden, mark: &str| -> String {
        here.settings
            .iter()
            .filter(|line| !there.settings.contains(line))
            .map(|line| format!("\n{mark} {line}"))
            .collect()
    };
    let changed = only(&old, &new, "was:") + &only(&new, &old, "now:");
    if !changed.is_empty() {
        reasons.push(format!("the suite has changed since its golden was blessed{changed}"));
    }

    let mut left: BTreeMap<&Key, [f64; 2]> = old.rows.iter().map(|(key, norms)| (key, *norms)).collect();
    if old.rows.is_empty() || left.len() < old.rows.len() {
        reasons.push(format!("the golden {}", if old.rows.is_empty() { "has no rows" } else { "has a row twice" }));
    }
    let mut added = Vec::new();
    for ((key, norms), floor) in new.rows.iter().zip(floors) {
        let Some(blessed) = left.remove(key) else {
            added.push(key);
            continue;
        };
        // Where l2 is noise linf is not stored, and a row can cross the floor between two machines.
        let compared = if blessed[0] == 0.0 || norms[0] == 0.0 { 1 } else { 2 };
        for (norm, (&old, &new)) in HEADER[3..].iter().zip(blessed.iter().zip(norms)).take(compared) {
            let agrees = (new - old).abs() <= TOLERANCE * old.abs() + FLOORS * floor;
            if !agrees {
                numbers.push(Difference {
                    place: format!("{}, {norm}", describe(key)),
                    old,
                    new,
                    change: (new - old) / old,
                });
            }
        }
    }
    for (keys, what) in [
        (added, "of this run that the golden lacks"),
        (left.into_keys().collect(), "of the golden that this run lacks"),
    ] {
        if let Some(first) = keys.first() {
            reasons.push(format!("{} {what}, the first being {}", count(keys.len(), "row", "rows"), describe(first)));
        }
    }
    numbers.sort_by(|a, b| b.change.abs().total_cmp(&a.change.abs()));
    if let Some(worst) = numbers.first() {
        reasons.push(format!(
            "{} from the golden, by up to {:+.2e} of the old value",
            count(numbers.len(), "number differs", "numbers differ"),
            worst.change
        ));
    }
    (reasons, numbers)
}

/// Adds to `outcome` the checks against its golden in `folder`.
pub fn compare(outcome: &mut Outcome, folder: &Path) {
    let (reasons, numbers) = differences(outcome, &path(folder, &outcome.suite));
    if reasons.is_empty() {
        let rows = outcome.series.iter().map(|series| series.rows.len()).sum();
        outcome.checks.push(Check::new(
            "golden",
            Finding::GoldenMatches,
            format!("{} the golden", count(rows, "row matches", "rows match")),
        ));
    }
    outcome.checks.extend(reasons.into_iter().map(|reason| Check::new("golden", Finding::GoldenDiffers, reason)));
    outcome.differences = numbers;
}

/// Stages the golden of `outcome` in `folder`, and says what that changes.
///
/// A golden that still matches is left alone, so blessing on another machine adds no noise to a diff.
pub fn bless(outcome: &Outcome, folder: &Path, batch: &mut Batch) -> Result<String> {
    let path = path(folder, &outcome.suite);
    let (reasons, numbers) = differences(outcome, &path);
    if reasons.is_empty() {
        return Ok(format!("unchanged {}\n", path.display()));
    }
    let golden = Golden::of(outcome).0;
    batch.add(path.clone(), golden.text())?;
    if !path.exists() {
        return Ok(format!("blessed {}: new, {}\n", path.display(), count(golden.rows.len(), "row", "rows")));
    }
    let details = format::printable(&reasons.join("\n")) + "\n" + &crate::report::terminal::differences(&numbers);
    Ok(format!("blessed {}:\n{}", path.display(), crate::report::terminal::indent(&details, 4)))
}

/// A failed check for each golden in `folder` that belongs to none of the suites `known`.
pub fn orphans(folder: &Path, known: &[String]) -> Vec<Check> {
    let goldens = [folder.to_owned(), folder.join("quick")]
        .into_iter()
        .flat_map(|folder| files::entries(&folder).unwrap_or_default());
    let is_golden = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "csv")
            && text::read(path, MAX_BYTES).is_ok_and(|text| text.starts_with("# leafwise golden"))
    };
    goldens
        .filter(|path| !known.iter().any(|name| path.file_stem().is_some_and(|stem| stem == name.as_str())))
        .filter(is_golden)
        .map(|path| {
            Check::new(
                "golden",
                Finding::GoldenDiffers,
                format!("the suite of {} has gone; restore the suite or delete the golden", path.display()),
            )
        })
        .collect()
}
