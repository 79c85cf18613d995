//! The rows below the header, gathered into named columns.

use leafwise_util::{format, text};

use super::cells;
use super::column::{Column, Kind};
use super::fault::Fault;
use super::header::Header;
use super::line::without_remark;
use super::name;
use super::number::Marks;
use super::options::TableOptions;
use super::plain::Pattern;
use crate::budget::Budget;

/// The most columns that a table may have.
const MAX_COLUMNS: usize = 1000;

/// The bytes in a run of plain rows that make threads worth while for the next.
const LONG_RUN: usize = 1 << 18;

/// The memory that must be to spare for threads, since each takes address space.
const ROOM_FOR_THREADS: u64 = 1 << 30;

/// The rows that have been read so far.
pub struct Body {
    header_line: Option<usize>,
    delimiter: char,
    columns: Vec<Column>,
    /// The bytes of the last run of plain rows.
    last_run: usize,
    marks: Marks,
    budget: Budget,
}

impl Body {
    /// No rows yet, below `header`.
    pub fn new(header: Header, options: &TableOptions, budget: Budget) -> Result<Body, Fault> {
        let Header { line, delimiter, mut names } = header;
        if names.len() > MAX_COLUMNS {
            return Err(Fault(line, format!("there are more than {MAX_COLUMNS} columns")));
        }
        while names.pop_if(|name| name.is_empty()).is_some() {}
        let kinds = kinds(&names, options);
        let columns = names.into_iter().zip(kinds).map(|(name, kind)| Column { name, kind, values: Vec::new() });
        Ok(Body {
            header_line: line,
            delimiter,
            columns: columns.collect(),
            last_run: 0,
            marks: Marks::default(),
            budget,
        })
    }

    /// Takes in the plain rows that `text` starts with, and says how many rows and bytes they are.
    pub fn push_plain(&mut self, text: &[u8]) -> Result<(usize, usize), String> {
        if self.columns.is_empty() || !self.columns.iter().all(Column::is_settled) {
            return Ok((0, 0));
        }
        let width = self.columns.len();
        let pattern = Pattern { delimiter: self.delimiter, width, has_points: self.marks.is_point_certain() };
        let use_threads = self.last_run >= LONG_RUN && self.budget.left() >= ROOM_FOR_THREADS;
        let runs = if use_threads { pattern.runs_in_parallel(text) } else { vec![pattern.run(text)] };
        for (index, column) in self.columns.iter_mut().enumerate().filter(|(_, column)| !column.is_set_aside()) {
            for run in &runs {
                self.budget.extend(&mut column.values, run.numbers.chunks_exact(width).map(|row| row[index]))?;
            }
        }
        self.last_run = runs.iter().map(|run| run.bytes).sum();
        Ok((runs.iter().map(|run| run.numbers.len() / width).sum(), self.last_run))
    }

    /// Takes in the row on `line`.
    pub fn push(&mut self, line: usize, row: &str) -> Result<(), Fault> {
        let (cells, width) = (cells::texts(without_remark(row), self.delimiter), self.columns.len());
        if cells.len() < width || cells::width(&cells) > width {
            return Err(Fault::misfit(line, cells.len(), width, self.header_line.is_some()));
        }
        for (cell, column) in cells.iter().zip(&mut self.columns) {
            column.push(line, cell, &mut self.marks, &mut self.budget)?;
        }
        Ok(())
    }

    /// The columns that have names, once the table as a whole is known to be sound.
    pub fn finish(self) -> Result<Vec<Column>, Fault> {
        self.marks.check(self.delimiter)?;
        let mut named = Vec::new();
        for (index, column) in self.columns.into_iter().enumerate() {
            if column.name.is_empty() && is_margin(index, &column) {
                continue;
            }
            if let Some(cause) = refuse_name(index, &column, &named) {
                return Err(Fault(self.header_line, cause));
            }
            named.push(column);
        }
        Ok(named)
    }
}

/// What each column is taken for before its first cell.
fn kinds(names: &[String], options: &TableOptions) -> Vec<Kind> {
    let names: Vec<String> = names.iter().map(|name| format::printable(name)).collect();
    // By name and not by place, so that a wanted name that stands twice is refused.
    let chosen: Option<Vec<&String>> = options
        .wanted
        .as_ref()
        .map(|wanted| wanted.iter().filter_map(|name| name::find(&names, name)).map(|index| &names[index]).collect());
    let kind = |name| match &chosen {
        Some(chosen) if !chosen.contains(&name) => Kind::Unwanted,
        _ if options.set_text_aside => Kind::Undecided,
        _ => Kind::Numbers,
    };
    names.iter().map(kind).collect()
}

/// Whether a nameless column is empty, or in first place holds the row numbers that pandas and R write.
fn is_margin(index: usize, column: &Column) -> bool {
    let numbering = index == 0 && column.values.iter().all(|value| value.fract() == 0.0);
    column.is_set_aside() || numbering || column.values.iter().all(|value| value.is_nan())
}

/// What is wrong with the name of a column that is kept.
fn refuse_name(index: usize, column: &Column, earlier: &[Column]) -> Option<String> {
    let name = &column.name;
    if column.is_set_aside() {
        None
    } else if name.is_empty() {
        Some(format!("column {} has no name", index + 1))
    } else if earlier.iter().any(|other| !other.is_set_aside() && other.name == *name) {
        Some(format!("there are two columns named `{}`", format::printable(name)))
    } else {
        text::refuse_undecoded(name)
    }
}
