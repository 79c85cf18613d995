//! From the blocks of a sheet to ladders: rows from coarse to fine, with a grid and quantities.

use std::collections::HashMap;

use leafwise_read::{Block, Cell};
use leafwise_util::format::{list, short};

use super::column::{Column, Refusal, Result, named};
use super::grid::Grid;
use super::names::{self, GridName};
use super::options::{RatesGrid, RatesOptions};
use super::{aside, stated};

/// The most grids in a ladder, and the most columns.
const MAX_ROWS: usize = 10_000;
const MAX_COLUMNS: usize = 1000;

/// The rows of one study, from coarse to fine.
pub struct Ladder {
    /// What tells it from the others of its file.
    pub title: String,
    /// The line of its header.
    pub header: Option<usize>,
    pub grid: Grid,
    /// The grid's own column.
    pub sizes: Option<Column>,
    /// The spacing of the run that the errors are differences from.
    pub reference_h: Option<f64>,
    pub quantities: Vec<Column>,
    /// The columns that are left out without a flag that says so.
    pub aside: Vec<Aside>,
    /// What became of the other columns and rows, for people.
    pub set_aside: Vec<String>,
}

/// A column that is taken for no quantity.
pub struct Aside {
    pub column: Column,
    pub reason: &'static str,
    /// Whether its cells show that, or it is a guess.
    pub is_proved: bool,
}

/// The ladders of `block`: one, or one for each group.
pub fn ladders(block: &Block, title: &str, options: &RatesOptions) -> Result<Vec<Ladder>> {
    if block.rows.len() > MAX_ROWS || block.headings.len() > MAX_COLUMNS {
        return Err(Refusal(block.line, format!("a table may have {MAX_ROWS} grids and {MAX_COLUMNS} columns")));
    }
    let mut columns = Column::all(block);
    let Some(group) = &options.group else {
        return Ok(vec![Ladder::new(columns, title.to_owned(), block.line, options)?]);
    };
    let labels = columns.remove(named(&columns, group, "--group", block.line)?);
    let ladder = |(label, rows): &(&str, Vec<usize>)| {
        let columns = columns.iter().map(|column| column.select(rows)).collect();
        Ladder::new(columns, format!("{title} {label}").trim().to_owned(), block.line, options)
    };
    groups(&labels.texts).iter().map(ladder).collect()
}

/// Each label with its rows. A label may stand on its group's first row only.
fn groups(labels: &[String]) -> Vec<(&str, Vec<usize>)> {
    let (mut groups, mut places, mut label) = (Vec::new(), HashMap::new(), "");
    for (row, text) in labels.iter().enumerate() {
        label = if text.is_empty() { label } else { text };
        let place = *places.entry(label).or_insert(groups.len());
        if place == groups.len() {
            groups.push((label, Vec::new()));
        }
        groups[place].1.push(row);
    }
    groups
}

impl Ladder {
    fn new(mut columns: Vec<Column>, title: String, header: Option<usize>, options: &RatesOptions) -> Result<Ladder> {
        if columns.is_empty() {
            return Err(Refusal(header, "there is no column of results".to_owned()));
        }
        let mut set_aside = Vec::new();
        if let RatesGrid::Ratio(ratio) = options.grid
            && options.transpose
            && stated::alternate_with_errors(&columns, ratio)
        {
            let rows: Vec<usize> = (0..columns[0].cells.len()).step_by(2).collect();
            columns = columns.iter().map(|column| column.select(&rows)).collect();
            set_aside.push("every second number of a row (rates)".to_owned());
        }
        let grid = Grid::new(&columns, options, header)?;
        let mut rows = coarse_to_fine(&grid, &columns)?;
        let reference_h = options.against_finest.as_ref().map(|text| reference(&grid, &columns, text)).transpose()?;
        if let Some(own) = rows.pop_if(|row| reference_h.is_some_and(|h| grid.h[*row] < h * (1.0 + 1e-9))) {
            set_aside.push(format!("line {} (the finest run itself)", columns[0].lines[own]));
        }
        if rows.is_empty() {
            return Err(Refusal(header, "there is no row but the finest run's".to_owned()));
        }
        let columns: Vec<Column> = columns.iter().map(|column| column.select(&rows)).collect();
        let (grid, sizes) = (grid.select(&rows), grid.column.map(|index| columns[index].clone()));

        let mut ladder =
            Ladder { title, header, grid, sizes, reference_h, quantities: vec![], aside: vec![], set_aside };
        ladder.sort_out(&columns, options)?;
        refuse_unmarked_errors(&ladder.quantities, header, options)?;
        Ok(ladder)
    }

    /// Takes each of the `columns` but the grid's as a quantity, or sets it aside.
    fn sort_out(&mut self, columns: &[Column], options: &RatesOptions) -> Result<()> {
        let (header, main) = (self.header, self.grid.column);
        let chosen = options.columns.iter().map(|name| Ok(&columns[named(columns, name, "--columns", header)?].name));
        let chosen: Vec<&String> = chosen.collect::<Result<_>>()?;
        for (_, column) in columns.iter().enumerate().filter(|(index, _)| Some(*index) != main) {
            if chosen.contains(&&column.name) {
                self.add_quantity(column)?;
            } else if !chosen.is_empty() {
                self.set_aside.push(format!("`{}` (not chosen)", column.name));
            } else if let Some(reason) = aside::proof(column, columns, &self.grid, options.holds_errors()) {
                self.leave_out(column, reason, true);
            } else if let Some(reason) = aside::guess(column, columns, &self.grid, options.holds_errors()) {
                self.leave_out(column, reason, false);
            } else {
                self.add_quantity(column)?;
                if let Some(brackets) = column.brackets() {
                    self.leave_out(&brackets, "rates", stated::are_proved(&brackets, columns, &self.grid));
                }
            }
        }
        self.aside.iter().try_for_each(|aside| refuse_other_ratio(&aside.column, options))?;
        if self.quantities.is_empty() {
            let advice = format!("; set aside: {}; --columns takes one back", list(&self.set_aside));
            let advice = if self.set_aside.is_empty() { "" } else { &advice };
            return Err(Refusal(header, format!("there is no column of results beside the grid's{advice}")));
        }
        Ok(())
    }

    fn leave_out(&mut self, column: &Column, reason: &'static str, is_proved: bool) {
        self.set_aside.push(format!("`{}` ({}{reason})", column.name, if is_proved { "" } else { "probably " }));
        self.aside.push(Aside { column: column.clone(), reason, is_proved });
    }

    fn add_quantity(&mut self, column: &Column) -> Result<()> {
        let name = &column.name;
        if self.quantities.iter().chain(&self.sizes).any(|other| other.name == *name) {
            return Err(Refusal(
                self.header,
                format!("there are two columns named `{name}`; rename them with --names"),
            ));
        }
        column.require_numbers(self.header)?;
        let dashes = column.cells.iter().zip(&column.lines).take_while(|(cell, _)| **cell == Cell::Dash);
        self.set_aside.extend(dashes.map(|(_, line)| format!("`{name}` on line {line} (a dash)")));
        self.quantities.push(column.clone());
        Ok(())
    }

    /// How the table was read, a line each.
    pub fn notes(&self) -> Vec<String> {
        const SHOWN: usize = 12;
        let shown = |all: &[f64]| {
            let rounded = |value: &f64| short(format!("{value:.3e}").parse().unwrap_or(*value));
            list(all.iter().take(SHOWN).map(rounded).chain((all.len() > SHOWN).then(|| "…".to_owned())))
        };
        let Grid { formula, h, .. } = &self.grid;
        let ratios = if h.len() > 1 { format!("; ratios {}", shown(&self.grid.ratios())) } else { String::new() };
        let mut notes = vec![format!("h = {formula}: {}{ratios}", shown(h))];
        let named_h = self.quantities.iter().filter(|column| column.name.eq_ignore_ascii_case("h"));
        notes.extend(named_h.map(|Column { name, .. }| {
            format!("`{name}` is taken as a quantity; if it is the spacing, give --h {name}")
        }));
        notes.extend((!self.set_aside.is_empty()).then(|| format!("set aside: {}", list(&self.set_aside))));
        notes
    }

    /// A doubt about `--dim`: the whole mesh of a ladder seldom just doubles.
    pub fn caution(&self) -> Option<String> {
        let sizes = self.sizes.as_ref().filter(|_| self.grid.dimensions > Some(1))?;
        let doubles = sizes.values.windows(2).all(|pair| pair[1] == 2.0 * pair[0]);
        doubles.then(|| {
            format!("`{}` only doubles from row to row; if it counts along one side, leave out --dim", sizes.name)
        })
    }

    /// The numbers of dimensions that its counts may well be over, if they were taken as being along one side.
    pub fn likely_dimensions(&self) -> Vec<u32> {
        let Some(sizes) = self.sizes.as_ref().filter(|_| self.grid.dimensions == Some(1)) else { return Vec::new() };
        let is_whole_mesh =
            GridName::all(&sizes.name).iter().any(|kind| matches!(kind, GridName::Elements | GridName::Unknowns));
        // Counts along one side are chosen, and so have only small factors. Those of an adaptive mesh are not.
        let is_chosen = |count: &f64| [count - 1.0, *count].iter().any(|cells| 30_f64.powi(10) % cells == 0.0);
        let is_irregular = 2 * sizes.values.iter().filter(|count| is_chosen(count)).count() < sizes.values.len();
        let is_likely = |dimensions: &u32| {
            let least = if is_whole_mesh { 2.2 } else { 1.45_f64.powi(*dimensions as i32) };
            is_irregular || self.grid.ratios().iter().all(|&ratio| ratio >= least)
        };
        [2, 3].into_iter().filter(is_likely).collect()
    }
}

/// A column such as `h` or `nx` that is set aside must not contradict `--ratio`.
fn refuse_other_ratio(column: &Column, options: &RatesOptions) -> Result<()> {
    let RatesGrid::Ratio(ratio) = options.grid else { return Ok(()) };
    let is_spacing = (column.name == "h" || names::is_axis(&column.name)) && !column.is_constant();
    let is_other = |pair: &[f64]| (pair[0].max(pair[1]) / pair[0].min(pair[1]) / ratio - 1.0).abs() > 0.1;
    column.values.windows(2).position(is_other).filter(|_| is_spacing).map_or(Ok(()), |row| {
        Err(column
            .refuse(row + 1, &format!("is not {} times finer than the row before; leave out --ratio", short(ratio))))
    })
}

fn refuse_unmarked_errors(quantities: &[Column], header: Option<usize>, options: &RatesOptions) -> Result<()> {
    let is_unsaid = options.errors.is_none() && !options.holds_errors();
    let errors = quantities.iter().find(|column| is_unsaid && names::suggests_errors(&column.heading.name));
    let Some(Column { name, .. }) = errors else { return Ok(()) };
    let cause = format!("`{name}` looks like errors, and as values their plateau would pass");
    Err(Refusal(header, cause + "; give --errors, or --values"))
}

fn coarse_to_fine(grid: &Grid, columns: &[Column]) -> Result<Vec<usize>> {
    let mut rows: Vec<usize> = (0..grid.h.len()).collect();
    rows.sort_by(|&a, &b| grid.h[b].total_cmp(&grid.h[a]));
    let Some(pair) = rows.windows(2).find(|pair| grid.h[pair[0]] / grid.h[pair[1]] < 1.0 + 1e-9) else {
        return Ok(rows);
    };
    // A column that tells ladders apart has a few words or small numbers, each over several rows.
    let tells_apart = |column: &&Column| {
        let groups = groups(&column.texts);
        let is_label = |value: &f64| value.is_nan() || *value < 100.0 && (value * 1e3).fract() == 0.0;
        let is_ladder =
            |rows: &[usize]| rows.len() > 1 && rows.windows(2).all(|pair| grid.h[pair[0]] != grid.h[pair[1]]);
        groups.len() > 1 && column.values.iter().all(is_label) && groups.iter().all(|(_, rows)| is_ladder(rows))
    };
    let advice = match columns.iter().find(tells_apart) {
        Some(column) => format!("if `{0}` tells several ladders apart, give --group {0}", column.name),
        None => "if the table holds several ladders, give each a header, or a label in a column for --group".to_owned(),
    };
    let name = grid.column.map_or("", |index| &columns[index].name);
    let line = columns[0].lines[pair[0].max(pair[1])];
    Err(Refusal(Some(line), format!("this grid is listed twice in `{name}`; {advice}")))
}

fn reference(grid: &Grid, columns: &[Column], text: &str) -> Result<f64> {
    let finest = grid.h.iter().copied().fold(f64::INFINITY, f64::min);
    grid.h_of(columns, text).filter(|&h| h <= finest * (1.0 + 1e-9)).ok_or_else(|| {
        let name = grid.column.map_or("", |index| &columns[index].name);
        Refusal(None, format!("--against-finest {text} must be a value of `{name}` that is as fine as every row"))
    })
}
