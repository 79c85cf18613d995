//! Matching names to columns.

use std::ops::Range;

use super::block::{Heading, suggests_rates};
use super::blocks::Outline;
use super::cell::Cell;
use super::record::{Record, Token, split, texts};
use super::rows::{nearest, place};
use crate::table::cells::{SPACES, width};

/// A heading for each column of `outline`.
pub fn headings(outline: &Outline<'_>, header: &Record) -> Vec<Heading> {
    let words = split(&header.text, outline.delimiter);
    let mut names = texts(&words[..width(&words)]);
    let columns = Columns::new(&outline.cells);
    if outline.is_sideways && names.len() + 1 == columns.spans.len() {
        names.insert(0, String::new());
    } else if outline.delimiter == SPACES {
        names = columns.names(&words).unwrap_or(names);
    } else if (names.len()..columns.spans.len()).all(|column| columns.starts_empty[column]) {
        names.resize(names.len().max(columns.spans.len()), String::new());
    } else if names.len() + 1 == columns.spans.len() && columns.is_numbered {
        names.insert(0, String::new());
    }
    // deal.II writes one name over the numbers of the rows and their cells.
    if columns.steps_by_one && names.get(1).is_some_and(String::is_empty) && columns.starts_empty.get(1) == Some(&false)
    {
        names.swap(0, 1);
    }
    let mut headings = Heading::all(names);
    if let Some(above) = outline.above.last() {
        add_line_above(&mut headings, &split(&above.text, outline.delimiter), outline.delimiter);
    }
    headings
}

/// What the rows show of their columns.
struct Columns {
    /// The characters that each takes up, in the rows that are whole.
    spans: Vec<Range<usize>>,
    /// Whether each has nothing in the first row, as a column of rates has.
    starts_empty: Vec<bool>,
    /// Whether the first counts the rows.
    is_numbered: bool,
    /// Whether it does so from any number.
    steps_by_one: bool,
}

/// How many columns the rows have. One that is wider than three or more others is at fault itself.
fn count_columns(rows: &[Vec<Token>]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|row| width(row)).collect();
    let first = widths[0];
    widths.sort_unstable();
    match widths[..] {
        [_, _, .., second, _] => second.max(first),
        _ => widths[widths.len() - 1],
    }
}

impl Columns {
    fn new(rows: &[Vec<Token>]) -> Columns {
        let count = count_columns(rows);
        let span = |column: usize| {
            let spans = rows.iter().filter(|row| width(row) == count).map(|row| row[column].span.clone());
            spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
        };
        let spans: Vec<_> = (0..count).map(span).collect();
        let first = place(&rows[0], &spans).filter(|_| rows[0].len() < count);
        let first = first.unwrap_or_else(|| texts(&rows[0]));
        let is_empty = |column| first.get(column).is_none_or(|text: &String| Cell::new(text).is_empty());
        let index = |row: &Vec<Token>| row.first()?.text.parse::<usize>().ok();
        let counts_from = |start: usize| rows.iter().zip(0..).all(|(row, step)| index(row) == start.checked_add(step));
        Columns {
            starts_empty: (0..count).map(|column| column > 0 && is_empty(column)).collect(),
            is_numbered: counts_from(0) || counts_from(1) && rows.len() > 2,
            steps_by_one: rows.len() > 1 && index(&rows[0]).is_some_and(counts_from),
            spans,
        }
    }

    /// The names among the `words` of an aligned header, where a name may have spaces and a column may have no name.
    fn names(&self, words: &[Token]) -> Option<Vec<String>> {
        let phrases = phrases(words);
        let is_indented = self.is_numbered && words.first()?.span.start >= self.spans[0].end;
        let is_plausible = |names: &Vec<String>| {
            let hides_rates = names.iter().zip(&self.starts_empty).any(|(name, &empty)| empty && !suggests_rates(name));
            names.len() == self.spans.len() && !is_indented && !hides_rates
        };
        // Columns of rates, and the numbers of the rows, may go without a name.
        let spread = |names: Vec<String>, numbered: bool| {
            let is_named = |column: usize| !(self.starts_empty[column] || column == 0 && numbered);
            let fits = (0..self.spans.len()).filter(|&column| is_named(column)).count() == names.len();
            let mut names = names.into_iter();
            let name = |column| if is_named(column) { names.next().unwrap_or_default() } else { String::new() };
            fits.then(|| (0..self.spans.len()).map(name).collect())
        };
        let direct = [texts(words), texts(&phrases)];
        (direct.iter().find(|names| is_plausible(names)).cloned())
            .or_else(|| spread(texts(&phrases), is_indented))
            .or_else(|| direct.iter().find(|names| names.len() == self.spans.len() && !is_indented).cloned())
            .or_else(|| spread(texts(words), is_indented))
            .or_else(|| self.by_position(words))
            .or_else(|| spread(texts(words), self.is_numbered))
    }

    /// Each word goes to the column below it, or else to the next. Only rates and row numbers may be left without.
    fn by_position(&self, words: &[Token]) -> Option<Vec<String>> {
        let mut names = vec![String::new(); self.spans.len()];
        for word in words {
            let mut column = nearest(&word.span, &self.spans)?;
            // A name in the middle of an error and its rates belongs to the error.
            while self.starts_empty[column] && names[column - 1].is_empty() {
                column -= 1;
            }
            names[column] = format!("{} {}", names[column], word.text).trim().to_owned();
        }
        let is_whole =
            |column: usize| !names[column].is_empty() || self.starts_empty[column] || column == 0 && self.is_numbered;
        let is_aligned = self.spans.windows(2).all(|pair| pair[0].end < pair[1].start);
        (is_aligned && (0..names.len()).all(is_whole)).then_some(names)
    }
}

/// Words that one space parts, joined.
fn phrases(words: &[Token]) -> Vec<Token> {
    words.chunk_by(|word, next| word.span.end + 1 == next.span.start).map(Token::joined).collect()
}

/// Tells apart the headings that repeat, or fills those that are empty, from the line above them.
fn add_line_above(headings: &mut [Heading], above: &[Token], delimiter: char) {
    let names: Vec<String> = headings.iter().map(|heading| heading.name.clone()).collect();
    let repeats = |name: &String| names.iter().filter(|other| *other == name).count();
    let groups = names.iter().filter(|name| !name.is_empty()).map(repeats).max().unwrap_or(0);
    let phrases = phrases(above);
    let labels = if phrases.len() >= groups && delimiter == SPACES { &phrases } else { above };
    let labels: Vec<&Token> = labels.iter().filter(|label| !label.text.is_empty()).collect();
    if groups < 2 || labels.len() < groups {
        return;
    }
    for (column, heading) in headings.iter_mut().enumerate() {
        if heading.name.is_empty() && delimiter != SPACES {
            heading.name = above.get(column).map(|token| token.text.clone()).unwrap_or_default();
        } else if repeats(&heading.name) == groups {
            let earlier = names[..column].iter().filter(|name| **name == heading.name).count();
            heading.over = labels[labels.len() - groups + earlier].text.clone();
        }
    }
}
