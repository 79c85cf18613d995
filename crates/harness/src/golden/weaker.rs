//! What one golden held a solver to, and its successor does not.

use std::collections::BTreeMap;

use leafwise_util::format::count;

use super::compare::{allowance, floor, smallest, stored_norms};
use super::file::{self, Golden, Key, NORMS, Row, describe, describe_field};
use crate::measure::MOMENTS;
use crate::model::ROUND_OFF;
use crate::outcome::Outcome;
use crate::suite::Suite;

/// A floor follows the size of its field, which moves a little with the errors.
const FLOOR_ROOM: f64 = 2.0;
/// The finest solution is within this many of its errors, or its differences from the rung before, of the true one.
const DIFFERENCES: f64 = 10.0;
/// On a finer grid a mean may move by this many times the field's size, over the cells of the coarser one.
const SAMPLING: f64 = 4.0;

/// A golden with its suite, and the suite that has taken that one's place.
#[derive(Clone, Copy)]
pub struct Succession<'a> {
    pub golden: &'a Golden,
    pub was: &'a Suite,
    pub now: &'a Suite,
}

impl Succession<'_> {
    /// In plain words, what the `new` golden lets pass. `run` is that of its ladder, if there was one.
    pub fn by_golden(self, new: &Golden, run: Option<&Outcome>) -> Vec<String> {
        if new.version < self.golden.version {
            return vec![format!("the golden has gone back to version {}, which holds less", new.version)];
        }
        let Some(run) = run.filter(|_| new.version > self.golden.version) else {
            return self.by_rows(&new.rows).into_iter().chain(self.raised_floors(new)).collect();
        };
        // Versions differ in their rows, and the run has those of both.
        let rows = file::rows(&run.judged, new.version).collect();
        let measured = Golden { version: new.version, origin: None, settings: Vec::new(), rows };
        let floors = Succession { golden: &measured, was: self.now, ..self }.raised_floors(new);
        self.by_run(run).into_iter().chain(floors).collect()
    }

    /// In plain words, how a `run` falls short of the golden.
    pub fn by_run(self, run: &Outcome) -> Vec<String> {
        self.by_rows(&file::rows(&run.judged, self.golden.version).collect::<Vec<_>>())
    }

    fn by_rows(self, rows: &[Row]) -> Vec<String> {
        let new: BTreeMap<&Key, &Row> = rows.iter().map(|row| (&row.key, row)).collect();
        let pairs: Vec<_> = self.golden.rows.iter().filter_map(|old| Some([old, *new.get(&old.key)?])).collect();
        let lost: Vec<_> = self.golden.rows.iter().filter(|old| !new.contains_key(&old.key)).collect();
        let lost = lost.first().map(|first| {
            let (rows, first) = (count(lost.len(), "row", "rows"), describe(&first.key, self.coordinate()));
            format!("the golden has lost {rows}, the first being {first}")
        });
        [lost, self.grown(&pairs), self.moved(rows)].into_iter().flatten().collect()
    }

    fn grown(self, pairs: &[[&Row; 2]]) -> Option<String> {
        let smallest = smallest(self.golden);
        let grown = pairs.iter().flat_map(|&[old, new]| {
            let most = move |was| was + allowance(was, floor(old, new, smallest), self.was.golden_tolerance);
            let norms = (0..stored_norms(old)).map(move |norm| (old, norm, new.norms[norm]));
            norms.filter(move |&(_, norm, now)| now.is_nan() || now > most(old.norms[norm]))
        });
        let growth = |(old, norm, now): &(&Row, usize, f64)| now / old.norms[*norm];
        let grown: Vec<_> = grown.collect();
        let worst @ (old, norm, now) = grown.iter().max_by(|a, b| growth(a).total_cmp(&growth(b)))?;
        let by = match growth(worst) {
            times if !times.is_finite() => String::new(),
            times @ 2.0.. => format!(", {times:.1} times as much"),
            times => format!(", {} more", percent(times - 1.0)),
        };
        Some(format!(
            "{} grown; the worst ({}, {}) was {:.2e} and is {now:.2e}{by}",
            count(grown.len(), "error has", "errors have"),
            describe(&old.key, self.coordinate()),
            NORMS[*norm],
            old.norms[*norm]
        ))
    }

    /// Errors cannot show that the solution, its time or its domain is another, but its moments can.
    fn moved(self, rows: &[Row]) -> Option<String> {
        let new: BTreeMap<&[String], [f64; 4]> =
            rows.iter().filter_map(|row| Some((&row.key[..2], row.moments?))).collect();
        let is_same_grid = finest(self.was) == finest(self.now);
        self.golden.rows.iter().find_map(|old| {
            let (was, now, floor) = (old.moments?, new.get(&old.key[..2])?, old.floor?);
            let sampling = if is_same_grid { 0.0 } else { SAMPLING * floor / ROUND_OFF / finest(self.was) };
            let [of_means, of_probe] = old.norms.map(|error| allowance(error, floor, DIFFERENCES) + sampling);
            // The probe lies at another place on another grid.
            let allowed = [of_means, of_means, of_means, if is_same_grid { of_probe } else { f64::INFINITY }];
            let index = (0..MOMENTS.len()).find(|&index| (now[index] - was[index]).abs() > allowed[index])?;
            Some(format!(
                "the solution has moved further than its errors explain: the {} of {} was {:.6e} and is {:.6e}",
                MOMENTS[index],
                describe_field(&old.key, self.coordinate()),
                was[index],
                now[index]
            ))
        })
    }

    fn raised_floors(self, new: &Golden) -> Option<String> {
        // A residual's floor goes as 1/h².
        let room = FLOOR_ROOM * (finest(self.now) / finest(self.was)).max(1.0).powi(2);
        // The rungs of a field on a slice share their floor, so that of a new rung is held too.
        let old: BTreeMap<&[String], &Row> = self.golden.rows.iter().map(|row| (&row.key[..2], row)).collect();
        let smallest = smallest(self.golden);
        new.rows.iter().find_map(|row| {
            let (was, now) = (floor(old.get(&row.key[..2])?, row, smallest), row.floor?);
            (now > room * was).then(|| {
                let field = describe_field(&row.key, self.coordinate());
                format!("larger errors now match the golden: the floor of {field} was {was:.2e} and is {now:.2e}")
            })
        })
    }

    fn coordinate(self) -> &'static str {
        self.now.gate.slicing.coordinate
    }
}

fn finest(suite: &Suite) -> f64 {
    suite.rungs.last().map_or(1.0, |rung| rung.cells as f64)
}

/// A `part` in per cent, to two digits.
fn percent(part: f64) -> String {
    format!("{}%", format!("{:.1e}", 100.0 * part).parse().unwrap_or(part))
}
