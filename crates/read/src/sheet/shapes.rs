//! Tables that stand side by side, or lie on their side.

use super::block::{Block, Heading, LeftOut, Row, SheetOptions, suggests_rates};
use super::cell::Cell;
use crate::table::Fault;

/// The advice for a table that may lie on its side.
pub const TRANSPOSE: &str = "if it has a row for each variable, give --transpose";

/// `block` as tables with a row for each grid and a column for each name.
pub fn upright(block: Block, options: SheetOptions<'_>, left_out: &mut LeftOut) -> Result<Vec<Block>, Fault> {
    let (is_grid, first) = (options.is_grid, &block.headings[0]);
    let names: Vec<String> = block.headings.iter().map(|heading| heading.name.clone()).collect();
    let has_header = names.iter().any(|name| !name.is_empty());
    let has_labels = block.rows.iter().all(|row| Cell::new(&row.cells[0]) == Cell::Text);
    let refuse = |cause: String| Err(Fault::at(block.line.unwrap_or(block.rows[0].line), cause));

    if let Some(grids) = grids_in_header(&names, is_grid).filter(|_| has_labels) {
        let rates = names[1..].iter().filter(|name| suggests_rates(name));
        left_out.notes.extend(rates.map(|name| format!("`{name}` (no grid)")));
        let columns = (1..names.len()).filter(|&column| !suggests_rates(&names[column]));
        Ok(vec![transposed(&block, Some(grids), columns)])
    } else if options.transpose || !has_header && has_labels && block.rows.iter().any(|row| is_grid(&row.cells[0])) {
        if let Some(row) = block.rows.iter().find(|row| Cell::new(&row.cells[0]).has_digits()) {
            return Err(Fault::at(row.line, "with --transpose, each row must start with the name of its variable"));
        }
        Ok(vec![transposed(&block, has_header.then(|| names.clone()), 1..names.len())])
    } else if !has_header {
        refuse(format!("this table has no header; name its columns, as in --names h,error, or {TRANSPOSE}"))
    } else if first.name.eq_ignore_ascii_case("variable") && has_own_names(&block) && !names.iter().any(|n| is_grid(n))
    {
        refuse(format!("this table has no column for the grid; {TRANSPOSE}"))
    } else {
        Ok(if is_grid(&first.name) && !first.over.is_empty() { side_by_side(block) } else { vec![block] })
    }
}

/// Whether the name that the first row starts with does not come again.
fn has_own_names(block: &Block) -> bool {
    let name = &block.rows[0].cells[0];
    Cell::new(name) == Cell::Text && block.rows[1..].iter().all(|row| row.cells[0] != *name)
}

/// A table for each time that the first name is repeated.
fn side_by_side(block: Block) -> Vec<Block> {
    let is_start = |&column: &usize| block.headings[column].name == block.headings[0].name;
    let starts: Vec<usize> = (0..block.headings.len()).filter(is_start).collect();
    if starts.len() < 2 {
        return vec![block];
    }
    let ends = starts.iter().skip(1).copied().chain([block.headings.len()]);
    let part = |(&start, end): (&usize, usize)| Block {
        title: format!("{} {}", block.title, block.headings[start].over).trim().to_owned(),
        line: block.line,
        headings: Heading::all(block.headings[start..end].iter().map(|heading| heading.name.clone())),
        rows: block.rows.iter().map(|row| Row { line: row.line, cells: row.cells[start..end].to_vec() }).collect(),
    };
    starts.iter().zip(ends).map(part).collect()
}

/// The `header` and the rows of `block` as columns, named by their first cells, and these `columns` as rows.
fn transposed(block: &Block, header: Option<Vec<String>>, columns: impl Iterator<Item = usize>) -> Block {
    let line = block.line.unwrap_or(block.rows[0].line);
    let rows = || header.iter().chain(block.rows.iter().map(|row| &row.cells));
    let row = |column: usize| Row { line, cells: rows().map(|cells| cells[column].clone()).collect() };
    let headings = Heading::all(row(0).cells);
    Block { title: block.title.clone(), line: Some(line), headings, rows: columns.map(row).collect() }
}

/// The row `N, 32, 64` that a header such as `scheme, N=32, N=64, order` stands for.
fn grids_in_header(names: &[String], is_grid: fn(&str) -> bool) -> Option<Vec<String>> {
    let pairs = || names[1..].iter().filter(|name| !suggests_rates(name)).map(|name| name.split_once('='));
    let grid = pairs().next()??.0.trim();
    let is_size = |(key, size): (&str, &str)| key.trim() == grid && Cell::new(size).has_digits();
    let sizes = names[1..].iter().map(|name| name.split_once('=').map_or("", |(_, size)| size.trim()));
    let is_grids = is_grid(grid) && pairs().count() > 1 && pairs().all(|pair| pair.is_some_and(is_size));
    is_grids.then(|| [grid].into_iter().chain(sizes).map(str::to_owned).collect())
}
