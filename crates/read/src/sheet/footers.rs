//! The text beside a table: what sums it up, what may be a row of it, and what says that it is not whole.

use super::block::LeftOut;
use super::cell::Cell;
use super::record::{Record, Token, census, split};
use crate::table::Fault;
use crate::table::cells::{SPACES, width};

/// A line that starts with one of these may sum up the rows.
const FOOTERS: &str =
    "mean average avg overall total sum order rate slope fit eoc expected extrapolated richardson gci limit exact";

/// What programs, shells and schedulers say of a run that ended early.
const ALARMS: &str = "fail,abort,segmentation,core dumped,killed,terminated,cancelled,traceback,exception,crash,\
                      diverged,not converge,no convergence,blew up,fatal,panicked,timed out,time limit,out of memory,\
                      : error:,⋮";

/// How far rounding may have moved a sum, as a part of it.
const ROUNDING: f64 = 0.01;

/// Whether the cells are a word such as `mean`, and numbers.
pub fn is_footer(tokens: &[Token]) -> bool {
    let first = tokens.iter().find(|token| !token.text.is_empty()).map(|token| token.text.to_lowercase());
    let word = first.as_deref().and_then(|text| text.split(|c: char| !c.is_alphanumeric()).next());
    word.is_some_and(|word| FOOTERS.split(' ').any(|known| known == word)) && census(tokens).0 > 0
}

/// Whether the numbers of a line show that it is none of the `rows`: it has no grid, or only their sums or means.
pub fn sums_up(tokens: &[Token], rows: &[Vec<Token>]) -> bool {
    let value = |row: &[Token], column: usize| row.get(column).and_then(|token| token.cell.value());
    let is_summary = |column: usize| {
        let sum: f64 = rows.iter().filter_map(|row| value(row, column)).sum();
        let is_near = |own: f64, summary: f64| (own - summary).abs() <= ROUNDING * summary.abs();
        value(tokens, column).is_none_or(|own| is_near(own, sum) || is_near(own, sum / rows.len() as f64))
    };
    // A limit has zero for its grid.
    let grid = rows[0].iter().position(|token| token.cell.has_digits()).and_then(|column| tokens.get(column));
    let has_grid = grid.is_some_and(|token| token.cell.has_digits() && token.cell.value() != Some(0.0));
    !has_grid || rows.len() > 1 && (0..tokens.len()).all(is_summary)
}

impl LeftOut {
    /// Notes a line below a table.
    pub(super) fn add_footer(&mut self, record: &Record) {
        let text: String = record.text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(40).collect();
        self.notes.push(format!("line {} (`{text}`: a footer)", record.number));
    }

    /// Remembers a line outside the `rows` that has as many numbers side by side as they begin with.
    pub(super) fn watch(&mut self, record: &Record, delimiter: char, rows: &[Vec<Token>]) {
        let tokens = split(&record.text, delimiter);
        if record.comment || is_footer(&tokens) && width(&tokens) <= width(&rows[0]).max(2) && sums_up(&tokens, rows) {
            return;
        }
        let words = split(&record.text.replace([delimiter, ':', '='], " "), SPACES);
        let mut runs = words.split(|word| word.cell == Cell::Text);
        if runs.any(|run| run.len() >= census(&rows[0]).0 && run.iter().any(|word| word.cell.is_result())) {
            self.possible_row.get_or_insert(record.number);
        }
    }
}

/// Refuses a line below some rows that says that others are missing.
pub fn refuse_alarm(record: &Record) -> Result<(), Fault> {
    // People silence a line with `#`, but some programs start their last words with it.
    let is_alarm = if record.comment { record.text.contains("FATAL") } else { is_alarm(&record.text.to_lowercase()) };
    let cause = "this line suggests that rows are missing; if none are, remove it";
    if is_alarm { Err(Fault::at(record.number, cause)) } else { Ok(()) }
}

fn is_alarm(text: &str) -> bool {
    let mut words = text.split([' ', '\t', ',', ';', '|']).filter(|word| !word.is_empty());
    let names_an_error = words.clone().next().is_some_and(|first| first.ends_with("error:"));
    let is_ellipsis = words.any(|word| ["...", "…"].contains(&word));
    names_an_error || is_ellipsis || ALARMS.split(',').any(|alarm| text.contains(alarm))
}
