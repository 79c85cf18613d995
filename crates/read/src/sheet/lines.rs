//! The lines of a sheet, without what only decorates them.

use super::cell::Cell;
use super::record::{Record, census, split};
use crate::table::cells::SPACES;
use crate::table::line::Line;

/// The lines of `text` that have something on them, with box-drawing characters as bars.
pub fn records(text: &str, transpose: bool) -> Vec<Record> {
    let is_data_frame = text.contains("Row │");
    let mut records: Vec<Record> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let line = line.split_once(" <- ").map_or(line, |(row, _remark)| row);
        let mut line = with_number_signs(without_colours(line).chars().map(without_boxes).collect());
        // DataFrames.jl has a bar after the row's number only, and a table on its side may have one after its name.
        if (is_data_frame || transpose) && line.matches('|').count() == 1 {
            line = line.replace('|', " ");
        }
        if transpose {
            line = line.replace(" = ", "=");
        }
        let line = line.replace("\\|\\|", "‖").replace("\\|", "‖");
        let Some(record) = Line::classify(number, &line) else { continue };
        if is_rule(record.text) || is_types(record.text) || is_units(record.text) {
            continue;
        }
        // The names of a header that is a comment stay above their columns.
        let mark = " ".repeat(line.len() - record.text.len());
        let record = Line { text: mark + record.text, ..record.owned() };
        match records.last_mut().filter(|above| names_the_index(&record, above)) {
            Some(above) => above.text.replace_range(..record.text.trim_end().len(), record.text.trim_end()),
            None => records.push(record),
        }
    }
    records
}

fn without_boxes(c: char) -> char {
    match c {
        '│' | '┃' | '║' | '┆' => '|',
        '\u{2500}'..='\u{257f}' => '-',
        other => other,
    }
}

/// A line without the codes that colour it on a terminal.
fn without_colours(line: &str) -> String {
    let mut parts = line.split("\u{1b}[");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |plain, part| {
        let code = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain + code.strip_prefix('m').unwrap_or(part)
    })
}

/// Keeps the `#` of a name such as `# cells` from starting a remark.
fn with_number_signs(mut line: String) -> String {
    const COUNTED: [&str; 6] = ["cells", "dof", "elements", "nodes", "points", "of "];
    if !line.contains(" # ") {
        return line;
    }
    let (lower, start) = (line.to_ascii_lowercase(), line.len() - line.trim_start().len());
    for (at, _) in lower.match_indices(" # ").filter(|&(at, _)| at >= start) {
        let is_name = COUNTED.iter().any(|name| lower[at + 3..].starts_with(name));
        if is_name && census(&split(&lower[..at], SPACES)).0 == 0 && !lower[..at].contains(',') {
            line.replace_range(at..at + 3, "  #");
        }
    }
    line.replace("| # |", "|   |")
}

fn is_rule(line: &str) -> bool {
    line.chars().all(|c| " \t=~_-+|:".contains(c)) && line.trim().len() > 2
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '|', '\t', ',', ';']).map(|word| word.trim_matches('"')).filter(|word| !word.is_empty())
}

/// Whether a line gives the columns' types, as Julia, R's tibbles and polars print them.
fn is_types(line: &str) -> bool {
    const TYPES: &str =
        "Int Float String Symbol Any Bool Rational Union Missing Tuple <dbl> <int> <chr> f64 f32 i64 str";
    let is_type = |word: &str| {
        let rest = TYPES.split(' ').find_map(|name| word.strip_prefix(name));
        rest.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    };
    let words = || line.split([' ', '|', '\t']).filter(|word| !word.is_empty());
    words().count() > 1 && words().all(is_type)
}

/// Whether a line gives only units, in square brackets.
fn is_units(line: &str) -> bool {
    let is_unit = |word: &str| {
        let unit = word.strip_prefix('[').and_then(|word| word.strip_suffix(']'));
        unit.is_some_and(|unit| !matches!(Cell::new(unit), Cell::Number(_)))
    };
    words(line).any(is_unit) && words(line).all(|word| is_unit(word) || word == "-")
}

/// Whether a line has the names of pandas's index, which stand below the others and to their left.
fn names_the_index(record: &Record, above: &Record) -> bool {
    let indent = above.text.len() - above.text.trim_start_matches(' ').len();
    let has_only_names = |record: &Record| !record.comment && census(&split(&record.text, SPACES)).0 == 0;
    // pandas pads the line to the width of the table.
    let is_padded = record.text.chars().count() == above.text.chars().count();
    is_padded && record.text.trim_end().len() < indent && has_only_names(record) && has_only_names(above)
}
