//! A table, read in one pass over its file.

use std::fmt::Display;
use std::path::Path;

use leafwise_util::{Error, Result, format};

use super::body::Body;
use super::column::Column;
use super::fault::Fault;
use super::header::{self, Header};
use super::line::Line;
use super::name;
use super::options::TableOptions;
use super::source::{Lines, Source};
use crate::budget::Budget;

/// Named columns of numbers. An empty cell is NaN.
#[derive(Debug)]
pub struct Table {
    /// The columns' names.
    pub names: Vec<String>,
    /// Their values.
    pub columns: Vec<Vec<f64>>,
    /// The names of the columns that were left alone.
    pub others: Vec<String>,
    source: Source,
    header_line: Option<usize>,
    /// The last line above the rows.
    above_rows: usize,
}

impl Table {
    /// Reads a file of text.
    pub fn read(path: &Path, options: &TableOptions) -> Result<Table> {
        let mut budget = Budget::for_text();
        let source = Source::open(path, options.max_bytes, &mut budget)?;
        let (header_line, columns) = read_columns(&source, options, budget)?;
        let above_rows = header_line.unwrap_or(options.skip);
        let mut table = Table { names: vec![], columns: vec![], others: vec![], source, header_line, above_rows };
        for mut column in columns {
            let name = format::printable(&column.name);
            if column.is_set_aside() {
                table.others.push(name);
            } else {
                column.values.shrink_to_fit();
                table.names.push(name);
                table.columns.push(column.values);
            }
        }
        Ok(table)
    }

    /// The index of the column `name`; failing that, of one that differs only in case or by a unit.
    pub fn find(&self, name: &str) -> Option<usize> {
        name::find(&self.names, name)
    }

    /// An error about the row with this index, or about the header. It reads the file again to find the line.
    pub fn error(&self, row: Option<usize>, cause: impl Display) -> Error {
        let Some(row) = row else { return self.source.error(self.header_line, cause) };
        let mut rows_seen = 0;
        let found = self.source.find_line(|number, text| {
            let is_row = number > self.above_rows && Line::classify(number, text).is_some_and(|line| !line.comment);
            rows_seen += usize::from(is_row);
            rows_seen > row
        });
        match found {
            Some((number, text)) => Error::line(self.source.path(), number, &text, cause),
            None => self.source.error(None, format!("row {}: {cause}", row.saturating_add(1))),
        }
    }
}

/// The header's line, and the columns below it.
fn read_columns(source: &Source, options: &TableOptions, mut budget: Budget) -> Result<(Option<usize>, Vec<Column>)> {
    let mut lines = source.lines()?;
    let (head, stopped) = read_head(source, &mut lines, options, &mut budget)?;
    let header = choose_header(&head, options).map_err(|fault| refuse(source, &mut lines, fault))?;
    let header_line = header.line;
    let mut body = Body::new(header, options, budget).map_err(|fault| refuse(source, &mut lines, fault))?;
    for line in head.into_iter().filter(|line| !line.comment && Some(line.number) > header_line) {
        body.push(line.number, &line.text).map_err(|fault| refuse(source, &mut lines, fault))?;
    }
    if !stopped {
        read_rest(source, &mut lines, options, &mut body)?;
    }
    let columns = body.finish().map_err(|Fault(line, cause)| source.error(line, cause))?;
    Ok((header_line, columns))
}

fn read_rest(source: &Source, lines: &mut Lines, options: &TableOptions, body: &mut Body) -> Result<()> {
    loop {
        let (rows, bytes) = body.push_plain(lines.ahead()?).map_err(|cause| source.error(None, cause))?;
        lines.pass(rows, bytes);
        let Some((number, text)) = lines.advance()?.filter(|(_, text)| !options.stops_at(text)) else { return Ok(()) };
        if Line::classify(number, text).is_some_and(|line| !line.comment) {
            body.push(number, text).map_err(|Fault(line, cause)| source.error(line, cause))?;
        }
    }
}

/// The first lines that are not skipped and have something on them, and whether the table stops there. The header is
/// among them.
fn read_head(
    source: &Source,
    lines: &mut Lines,
    options: &TableOptions,
    budget: &mut Budget,
) -> Result<(Vec<Line<String>>, bool)> {
    let mut head = Vec::new();
    while head.len() < header::LINES_NEEDED
        && let Some((number, text)) = lines.advance()?
    {
        if number > options.skip && options.stops_at(text) {
            return Ok((head, true));
        }
        if let Some(line) = Line::classify(number, text).filter(|_| number > options.skip) {
            budget.spend(text.len() as u64).map_err(|cause| source.error(None, cause))?;
            head.push(line.owned());
        }
    }
    Ok((head, false))
}

/// The names that the caller gave, or those that the file has.
fn choose_header(head: &[Line<String>], options: &TableOptions) -> std::result::Result<Header, Fault> {
    let keys: Vec<&str> = options.keys.iter().chain(options.wanted.iter().flatten()).map(String::as_str).collect();
    let (header, expected) = match &options.names {
        Some(names) => (head.iter().any(|line| !line.comment).then(|| header::given(head, names)), "rows of numbers"),
        None => (header::find(head, &keys), "a row of column names with rows of numbers below it"),
    };
    let unnamed =
        || options.otherwise.as_ref().filter(|_| header::has_data(head)).map(|names| header::given(head, names));
    header.or_else(unnamed).ok_or_else(|| {
        let found = match (head.is_empty(), options.skip) {
            (true, 0) => "the file is empty".to_owned(),
            (true, skip) => format!("the file is empty after line {skip}"),
            (false, _) => "no table was found".to_owned(),
        };
        let advice = if header::has_data(head) { "; if it has no header, name the columns" } else { "" };
        Fault(None, format!("{found}; expected {expected}{advice}"))
    })
}

/// The error for a `fault` among the first lines, unless the rest shows that the file is not text at all.
fn refuse(source: &Source, rest: &mut Lines, Fault(line, cause): Fault) -> Error {
    loop {
        match rest.advance() {
            Ok(Some(_)) => {}
            Ok(None) => return source.error(line, cause),
            Err(error) => return error,
        }
    }
}
