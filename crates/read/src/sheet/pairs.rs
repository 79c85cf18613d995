//! Lines that name their own numbers, as `h=0.125 error=3.2e-2` does.

use std::collections::HashSet;

use super::block::{Block, Heading, LeftOut, Row};
use super::blocks::title;
use super::cell::Cell;
use super::footers::refuse_alarm;
use super::record::Record;
use crate::table::Fault;
use crate::table::cells::SPACES;

/// The tables of such lines among `records`. Each line must name a grid, and a table ends where its first comes again.
pub fn blocks(records: &[Record], is_grid: fn(&str) -> bool, left_out: &mut LeftOut) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut above): (Vec<Block>, Option<&Record>) = (Vec::new(), None);
    let mut without_grid = HashSet::new();
    for record in records {
        let pairs = if record.comment { Vec::new() } else { pairs(&record.text) };
        let goes_on = |block: &Block| pairs.first().is_some_and(|(name, _)| block.headings[0].name == *name);
        let grid = pairs.iter().position(|(name, value)| is_grid(name) && Cell::new(value).has_digits());
        let Some(grid) = grid.filter(|_| pairs.len() > 1 || blocks.last().is_some_and(goes_on)) else {
            blocks.last().map_or(Ok(()), |_| refuse_alarm(record))?;
            if results(record).any(|label| !without_grid.insert(label)) {
                left_out.possible_quantity.get_or_insert(record.number);
            }
            above = Some(record);
            continue;
        };
        if results(record).count() > pairs.iter().filter(|(_, value)| Cell::new(value).is_result()).count() {
            left_out.possible_quantity.get_or_insert(record.number);
        }
        let starts_over = |block: &Block| block.rows[0].cells.get(grid).is_some_and(|first| first == pairs[grid].1);
        if blocks.last().is_none_or(|block| !goes_on(block) || starts_over(block)) {
            let title = above.map(|above| title(above, SPACES)).unwrap_or_default();
            blocks.push(Block { title, line: Some(record.number), ..Block::default() });
        }
        add_row(blocks.last_mut().expect("a block was just begun"), record.number, &pairs)?;
    }
    for block in &mut blocks {
        block.rows.iter_mut().for_each(|row| row.cells.resize(block.headings.len(), String::new()));
    }
    Ok(blocks)
}

/// For each number on a line that could be an error, the last word before it.
fn results(record: &Record) -> impl Iterator<Item = &str> {
    let words = record.text.split(|c: char| c.is_whitespace() || ",;|=:>".contains(c)).filter(|_| !record.comment);
    let mut label = "";
    words.filter(|word| !word.is_empty()).filter_map(move |word| {
        let cell = Cell::new(if word.contains('(') { word } else { word.trim_end_matches(')') });
        label = if cell == Cell::Text { word } else { label };
        cell.is_result().then_some(label)
    })
}

/// The first line beside these `tables` that names the grid of one of them, and some result.
pub fn stray_row(records: &[Record], tables: &[Block], is_grid: fn(&str) -> bool) -> Option<usize> {
    let grids: HashSet<&str> = tables
        .iter()
        .flat_map(|table| &table.headings)
        .map(|heading| &*heading.name)
        .filter(|name| is_grid(name))
        .collect();
    let is_row = |record: &&Record| {
        let (grid, others): (Vec<_>, Vec<_>) =
            pairs(&record.text).into_iter().partition(|(name, _)| grids.contains(name));
        !record.comment && !grid.is_empty() && others.iter().any(|(_, value)| Cell::new(value).is_result())
    };
    records.iter().find(is_row).map(|record| record.number)
}

/// The names of a line, each with the word after its `=` or `:`.
fn pairs(line: &str) -> Vec<(&str, &str)> {
    let is_gap = |c: char| c.is_whitespace() || ",;|".contains(c);
    let mut parts = line.split(['=', ':']);
    let mut name = parts.next().unwrap_or_default();
    let mut pairs: Vec<(&str, &str)> = Vec::new();
    for part in parts.map(str::trim_start) {
        let (value, next) = part.split_at(part.find(is_gap).unwrap_or(part.len()));
        pairs.push((std::mem::replace(&mut name, next).trim_matches(is_gap), value));
    }
    // `h = 0.2  h = 0.1` is a header.
    if pairs.iter().skip(1).any(|(name, _)| *name == pairs[0].0) { Vec::new() } else { pairs }
}

/// A row may stop short of the others, as one without a rate does. Its names must be theirs, in their order.
fn add_row(block: &mut Block, line: usize, pairs: &[(&str, &str)]) -> Result<(), Fault> {
    if let Some((heading, (name, _))) = block.headings.iter().zip(pairs).find(|(old, (new, _))| old.name != *new) {
        return Err(Fault::at(line, format!("this line has `{name}` where those above have `{}`", heading.name)));
    }
    let further = pairs.iter().skip(block.headings.len());
    block.headings.extend(Heading::all(further.map(|(name, _)| (*name).to_owned())));
    block.rows.push(Row { line, cells: pairs.iter().map(|(_, value)| (*value).to_owned()).collect() });
    Ok(())
}
