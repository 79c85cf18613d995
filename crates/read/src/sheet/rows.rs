//! Matching the cells of a row, and of a short one above all, to columns.

use std::ops::Range;

use super::block::{Heading, suggests_rates};
use super::record::Token;
use crate::table::cells::width;

/// The column that `span` overlaps most, or is nearest to.
pub fn nearest(span: &Range<usize>, columns: &[Range<usize>]) -> Option<usize> {
    let overlap = |column: &Range<usize>| span.end.min(column.end) as i64 - span.start.max(column.start) as i64;
    (0..columns.len()).max_by_key(|&index| overlap(&columns[index]))
}

/// The cells of a short row, if each stands squarely in a column of its own.
pub fn place(tokens: &[Token], columns: &[Range<usize>]) -> Option<Vec<String>> {
    let mut cells = vec![String::new(); columns.len()];
    for token in tokens {
        let is_flush = |column: &Range<usize>| column.start == token.span.start || column.end == token.span.end;
        let column = nearest(&token.span, columns).filter(|&column| is_flush(&columns[column]))?;
        if !std::mem::replace(&mut cells[column], token.text.clone()).is_empty() {
            return None;
        }
    }
    Some(cells)
}

/// A cell for each heading. A row may lack its rates, and the `first` also what has no name; `full` is one that lacks nothing.
pub fn fit_row(tokens: &[Token], headings: &[Heading], full: Option<&[Token]>, first: bool) -> Option<Vec<String>> {
    let mut texts = tokens.iter().map(|token| token.text.clone());
    if tokens.len() >= headings.len() {
        return (width(tokens) <= headings.len()).then(|| texts.take(headings.len()).collect());
    }
    let may_lack = |heading: &Heading| suggests_rates(&heading.name) || first && heading.name.is_empty();
    // Where the place of each cell is plain, so is a gap in the first row, or below the label of a group.
    let may_be_gap = |column: usize| may_lack(&headings[column]) || if first { column > 1 } else { column == 0 };
    let is_whole = |cells: &Vec<String>| (0..cells.len()).all(|column| !cells[column].is_empty() || may_be_gap(column));
    let spans: Vec<_> = full.unwrap_or_default().iter().map(|token| token.span.clone()).collect();
    if let Some(cells) = full.and_then(|_| place(tokens, &spans)).filter(is_whole) {
        Some(cells)
    } else if headings[tokens.len()..].iter().all(may_lack) {
        Some(texts.chain(std::iter::repeat(String::new())).take(headings.len()).collect())
    } else {
        let needed = headings.iter().filter(|heading| !may_lack(heading)).count();
        let cell = |heading| if may_lack(heading) { String::new() } else { texts.next().unwrap_or_default() };
        (needed == tokens.len()).then(|| headings.iter().map(cell).collect())
    }
}
