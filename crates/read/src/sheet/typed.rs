//! Text as people type it, turned into blocks. Only what is marked as a table's end may be left out of one.

use std::collections::HashSet;

use super::block::{Block, Heading, LeftOut, Row, SheetOptions};
use super::blocks::{Outline, outlines};
use super::cell::Cell;
use super::names::headings;
use super::record::Record;
use super::rows::fit_row;
use crate::table::Fault;
use crate::table::cells::{SPACES, width};

/// The tables among `records`.
pub fn blocks(records: &[Record], options: SheetOptions<'_>, left_out: &mut LeftOut) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut seen): (Vec<Block>, _) = (Vec::new(), HashSet::new());
    for outline in outlines(records, options, left_out)? {
        let own_line = outline.header.map(|header| header.number);
        let (line, headings) = match (options.names, outline.header, blocks.last()) {
            (Some(names), ..) => (own_line, Heading::all(names.iter().cloned())),
            (None, Some(header), _) if header.text.trim_end().ends_with(" \\") => {
                let cause = "this table is wrapped, as pandas prints a wide one; write it with to_string() or to_csv()";
                return Err(Fault::at(header.number, cause));
            }
            (None, Some(header), _) => (own_line, headings(&outline, header)),
            (None, None, Some(before)) => (before.line, before.headings.clone()),
            (None, None, None) => {
                (None, vec![Heading::default(); outline.cells.iter().map(|row| width(row)).max().unwrap_or(0)])
            }
        };
        let title = outline.title(headings.iter().any(|heading| !heading.over.is_empty()));
        let rows = rows(&outline, &headings, options.names.is_none())?;
        join(&mut blocks, Block { title, line, headings, rows }, &outline, &mut seen)?;
    }
    Ok(blocks)
}

/// The rows of `outline`, with a cell for each of the `headings`.
fn rows(outline: &Outline<'_>, headings: &[Heading], has_header: bool) -> Result<Vec<Row>, Fault> {
    let full = outline.cells.iter().find(|row| row.len() == headings.len()).filter(|_| outline.delimiter == SPACES);
    let mut rows = Vec::new();
    for (&line, tokens) in outline.lines.iter().zip(&outline.cells) {
        let Some(cells) = fit_row(tokens, headings, full.map(Vec::as_slice), rows.is_empty()) else {
            let mut fault = Fault::misfit(line, width(tokens), headings.len(), has_header);
            fault.1 += if width(tokens) > headings.len() { " --names gives the names" } else { "" };
            return Err(fault);
        };
        rows.push(Row { line, cells });
    }
    Ok(rows)
}

/// Adds `block`. If it only goes on where the last one stopped, under the same names, the two are one.
/// `seen` has the first number of each row of the last.
fn join(blocks: &mut Vec<Block>, block: Block, outline: &Outline<'_>, seen: &mut HashSet<String>) -> Result<(), Fault> {
    let first_number = |row: &Row| {
        let number = row.cells.iter().find(|cell| Cell::new(cell).has_digits()).map_or("", String::as_str);
        Cell::new(number).value().map_or(number.to_owned(), |value| value.to_string())
    };
    let numbers: Vec<String> = block.rows.iter().map(first_number).collect();
    let before = blocks.last_mut().filter(|before| before.headings == block.headings && !seen.contains(&numbers[0]));
    match (before, outline.above.first()) {
        (Some(_), Some(text)) if outline.header.is_none() => {
            let cause = "this line stands among the rows, and is none; remove it, or make it a comment with #";
            return Err(Fault::at(text.number, cause));
        }
        (Some(before), None) => before.rows.extend(block.rows),
        _ => {
            *seen = HashSet::new();
            blocks.push(block);
        }
    }
    seen.extend(numbers);
    Ok(())
}
