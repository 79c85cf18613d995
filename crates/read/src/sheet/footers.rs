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

fn is_footer_word(token: &Token) -> bool {
    let word = token.text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    FOOTERS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether the cells are a word such as `mean`, and numbers.
pub fn is_footer(tokens: &[Token]) -> bool {
    tokens.iter().find(|token| !token.text.is_empty()).is_some_and(is_footer_word) && census(tokens).0 > 0
}

/// Whether a line has such a word, and only the sums or the means of the `rows`.
pub fn is_total(tokens: &[Token], rows: &[Vec<Token>]) -> bool {
    let is_summary = |(column, token): (usize, &Token)| {
        let above = || rows.iter().filter_map(|row| row.get(column)?.cell.value());
        let sum: f64 = above().sum();
        let is_near = |own: f64, summary: f64| (own - summary).abs() <= ROUNDING * summary.abs();
        token.cell.value().is_none_or(|own| is_near(own, sum) || is_near(own, sum / above().count() as f64))
    };
    rows.len() > 1
        && tokens.iter().any(is_footer_word)
        && census(tokens).0 > 1
        && tokens.iter().enumerate().all(is_summary)
}

/// Whether a line has a number where the `first` row has its first. A limit has none there, or zero.
pub fn has_grid(tokens: &[Token], first: &[Token]) -> bool {
    let grid = first.iter().position(|token| token.cell.has_digits()).and_then(|column| tokens.get(column));
    grid.is_some_and(|token| token.cell.has_digits() && token.cell.value() != Some(0.0))
}

impl LeftOut {
    /// Notes a line below a table.
    pub(super) fn add_footer(&mut self, record: &Record) {
        let text: String = record.text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(40).collect();
        self.notes.push(format!("line {} (`{text}`: a footer)", record.number));
    }

    /// Remembers a line outside a table that has as many numbers side by side as its `first` row.
    pub(super) fn watch(&mut self, record: &Record, delimiter: char, first: &[Token]) {
        let tokens = split(&record.text, delimiter);
        if record.comment || is_footer(&tokens) && width(&tokens) <= first.len().max(2) && !has_grid(&tokens, first) {
            return;
        }
        let words = split(&record.text.replace([delimiter, ':', '='], " "), SPACES);
        let mut runs = words.split(|word| word.cell == Cell::Text);
        if runs.any(|run| run.len() >= census(first).0 && run.iter().any(|word| word.cell.is_result())) {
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
