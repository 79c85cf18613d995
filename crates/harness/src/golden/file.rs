//! A golden as a file: CSV, under comments that give its version, its suite and that suite's settings.

use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result, format, text};

use crate::judge::Judged;
use crate::measure::MOMENTS;
use crate::model::{Norm, Role};
use crate::suite::Suite;

const SIGNATURE: &str = "# leafwise golden";
/// The version that is written. Every earlier one is read.
pub const VERSION: u32 = 2;
/// Starts the comment that gives the way from the golden's folder to its suite.
const ORIGIN: &str = "suite: ";
const KEY: [&str; 3] = ["field", "z", "cells"];
pub const NORMS: [&str; 2] = ["l2", "linf"];
const MAX_BYTES: u64 = 256 << 20;
/// What stands for an error too small to be more than noise.
const NOISE: &str = "round-off";
/// What stands for the slice of each rung's worst error over time.
const WORST: &str = "worst";

/// The field, the slice and the cells of a row, as written.
pub type Key = [String; 3];

/// One error of one field.
#[derive(Clone, Debug)]
pub struct Row {
    pub key: Key,
    /// In the order of [`NORMS`]; zero stands for noise.
    pub norms: [f64; 2],
    /// The field's round-off floor. Version 1 has none.
    pub floor: Option<f64>,
    /// Of the finest solution, on a field's last row. Version 1 has none.
    pub moments: Option<[f64; 4]>,
}

#[derive(Debug)]
pub struct Golden {
    pub version: u32,
    /// Version 1 does not say which suite it belongs to.
    pub origin: Option<String>,
    pub settings: Vec<String>,
    pub rows: Vec<Row>,
}

/// The golden of `suite` in `folder`.
pub fn path(folder: &Path, suite: &Suite) -> PathBuf {
    folder.join(if suite.quick { "quick" } else { "" }).join(format!("{}.csv", suite.name))
}

/// The text of the golden in `path`.
pub fn text(path: &Path) -> Result<String> {
    text::read(path, MAX_BYTES)
}

/// The version that the file in `path` claims, if it is a golden at all, whole or damaged.
pub fn claimed_version(path: &Path) -> Option<u32> {
    version_of(&text::read(path, MAX_BYTES).ok()?)
}

fn version_of(text: &str) -> Option<u32> {
    text.lines().next()?.strip_prefix(SIGNATURE)?.strip_prefix(", version ")?.trim().parse().ok()
}

/// The origin and the settings of the golden in `path`, even if its rows are damaged.
pub fn comments(path: &Path) -> Option<(Option<String>, Vec<String>)> {
    text::read(path, MAX_BYTES).ok().map(|text| comments_of(&text))
}

fn comments_of(text: &str) -> (Option<String>, Vec<String>) {
    let comments = text.lines().skip(1).map_while(|line| Some(line.strip_prefix('#')?.trim().to_owned()));
    let (origins, settings): (Vec<_>, _) = comments.partition(|line| line.starts_with(ORIGIN));
    (origins.first().map(|line| line[ORIGIN.len()..].to_owned()), settings)
}

/// The field of a row, on a slice of this `coordinate`.
pub fn describe_field([field, slice, _]: &Key, coordinate: &str) -> String {
    if slice.is_empty() { field.clone() } else { format!("{field}, {coordinate} = {slice}") }
}

pub fn describe(key: &Key, coordinate: &str) -> String {
    format!("{}, {} cells", describe_field(key, coordinate), key[2])
}

/// The rows that a golden of this `version` has for a run, as they were measured: noise is still a number.
pub fn rows(all: &[Judged], version: u32) -> impl Iterator<Item = Row> {
    // Version 1 took time for one more axis of a grid.
    let unsliced = version == 1 && all.iter().any(|judged| judged.quantity.role == Role::Unsliced);
    let held = all.iter().filter(move |judged| (judged.quantity.role == Role::Unsliced) == unsliced);
    // A worst error at times that all rungs share stands in the rows of those times.
    let held = held.filter(|judged| match judged.quantity.role {
        Role::Worst(rule) => rule == 0 && judged.quantity.has_own_times,
        _ => true,
    });
    held.flat_map(move |judged| rows_of(judged, version))
}

fn rows_of(judged: &Judged, version: u32) -> impl Iterator<Item = Row> {
    let quantity = &judged.quantity;
    let rounded = |slice: f64| format!("{slice:.9e}").parse().unwrap_or(slice);
    let slice =
        if quantity.role == Role::Worst(0) { WORST.to_owned() } else { format::optional(quantity.slice.map(rounded)) };
    // Version 1 took rounded coordinates more nearly at their word, and an ungated field that is all error for noise.
    let leftover = if !judged.main().gated && judged.may_be_zero() { quantity.l2().scale } else { 0.0 };
    let floor = quantity.l2().floor().max(if version == 1 { quantity.jitter.max(leftover) } else { 0.0 });
    quantity.cells.iter().enumerate().map(move |(step, cells)| Row {
        key: [format::inert(&quantity.name), slice.clone(), cells.to_string()],
        norms: [Norm::L2, Norm::Linf].map(|norm| quantity.error(norm, step).unwrap_or(f64::NAN)),
        floor: Some(floor),
        moments: quantity.moments.filter(|_| step + 1 == quantity.cells.len()),
    })
}

fn header(version: u32) -> Vec<&'static str> {
    if version == 1 { [&KEY[..], &NORMS].concat() } else { [&KEY[..], &NORMS, &["floor"], &MOMENTS].concat() }
}

impl Row {
    fn cells(&self) -> Vec<String> {
        let floor = self.floor.unwrap_or(0.0);
        let norms =
            self.norms.map(|norm| if self.norms[0] <= floor { NOISE.to_owned() } else { format!("{norm:.8e}") });
        let moments = self.moments.map(|moments| moments.map(|moment| format!("{moment:.13e}"))).unwrap_or_default();
        self.key.iter().cloned().chain(norms).chain([format!("{floor:.2e}")]).chain(moments).collect()
    }

    /// The row in a record that is as wide as the header.
    fn parse(record: &csv::StringRecord) -> Option<Row> {
        let number = |column: usize| record[column].parse().ok().filter(|value: &f64| value.is_finite());
        let norm = |column: usize| if &record[column] == NOISE { Some(0.0) } else { number(column) };
        let key = [0, 1, 2].map(|column| record[column].to_owned());
        let mut row = Row { key, norms: [norm(3)?, norm(4)?], floor: None, moments: None };
        if record.len() > 5 {
            row.floor = Some(number(5)?);
        }
        if record.iter().skip(6).any(|cell| !cell.is_empty()) {
            row.moments = Some([number(6)?, number(7)?, number(8)?, number(9)?]);
        }
        Some(row)
    }
}

impl Golden {
    pub fn text(&self) -> String {
        let origin = self.origin.iter().map(|origin| format!("{ORIGIN}{origin}"));
        let comments: String = origin.chain(self.settings.iter().cloned()).map(|line| format!("# {line}\n")).collect();
        let table = format::csv(&header(VERSION), self.rows.iter().map(Row::cells));
        format!("{SIGNATURE}, version {VERSION}\n{comments}{table}")
    }

    pub fn read(path: &Path) -> Result<Golden> {
        Golden::parse(path, &text(path)?)
    }

    /// The golden in `text`; errors name it as `path`.
    pub fn parse(path: &Path, text: &str) -> Result<Golden> {
        let error = |line: usize, cause: &str| Error::line(path, line, text.lines().nth(line - 1).unwrap_or(""), cause);
        let version = version_of(text).filter(|version| (1..=VERSION).contains(version));
        let version =
            version.ok_or_else(|| error(1, "this is not a golden of version 1 or 2, which this Leafwise reads"))?;

        let (origin, settings) = comments_of(text);
        let comments = text.lines().take_while(|line| line.starts_with('#')).count();

        let (body, header) = (text.split_inclusive('\n').skip(comments).collect::<String>(), header(version));
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(body.as_bytes());
        if !reader.headers().is_ok_and(|names| names == header[..]) {
            return Err(error(comments + 1, &format!("expected the columns {}", format::list(header))));
        }
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(|cause| Error::file(path, cause))?;
            let line = comments + record.position().map_or(1, |position| position.line() as usize);
            let row = (record.len() == header.len()).then(|| Row::parse(&record)).flatten();
            rows.push(row.ok_or_else(|| error(line, "expected a field, a slice, cells and finite numbers"))?);
        }
        Ok(Golden { version, origin, settings, rows })
    }
}
