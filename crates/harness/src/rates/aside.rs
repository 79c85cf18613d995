//! The columns that are no quantities: by a proof from their numbers, or by a guess, on which no gate may pass.
//!
//! The rows of every column here, and of the grid, run from coarse to fine.

use leafwise_read::Cell;

use super::choice::{has_one_ratio, is_exact_spacing, is_spacing_of};
use super::column::{Column, is_spoilt};
use super::grid::Grid;
use super::names::{self, GridName};
use super::stated;

/// The powers of h that another spacing may be, and those that a time step or a count may be too.
const SPACING_POWERS: [f64; 3] = [1.0, 0.5, 1.0 / 3.0];
const OTHER_POWERS: [f64; 6] = [2.0, 3.0, 4.0, 1.5, 4.0 / 3.0, 2.0 / 3.0];

/// The most that the rounding of h may excuse, as a part of it. A short h such as 0.3 is more often exact.
const ROUNDING_OF_H: f64 = 0.01;

/// Another spacing falls at least as this power of h, even where h comes from a whole mesh without `--dim`.
const LEAST_POWER: f64 = 0.2;

/// What the cells of `column` prove it to be. A name is never enough, but it must not speak against them.
pub fn proof(column: &Column, all: &[Column], grid: &Grid, errors: bool) -> Option<&'static str> {
    let name = &column.heading.name;
    if stated::are_proved(column, all, grid) {
        Some("rates")
    } else if names::suggests_errors(name) {
        None
    } else if column.cells.iter().all(Cell::is_empty) {
        // pandas writes NaN as an empty cell.
        (!errors || names::is_remark(name)).then_some("empty")
    } else if column.cells.iter().zip(&column.texts).all(|(cell, text)| cell.is_empty() || is_label(cell, text)) {
        Some("labels")
    } else if names::is_index(name) && numbers_the_rows(column) {
        Some("an index")
    } else {
        (counts_the_grid(column) || is_power_of_h(column, grid.counts(all), grid))
            .then_some("another measure of the grid")
    }
}

/// What `column` seems to be by its name, though it could hold errors.
pub fn guess(column: &Column, all: &[Column], grid: &Grid, errors: bool) -> Option<&'static str> {
    let (name, values) = (&column.heading.name, &column.values);
    let is_worded = column.cells.contains(&Cell::Text) && !column.texts.iter().any(|text| is_spoilt(text));
    let is_degree = column.precision.is_whole && (1.0..=32.0).contains(&values[0]);
    let is_setting = errors && (is_degree || is_worded) && !names::suggests_errors(name);
    let is_said_once = column.texts.iter().all(|text| text.is_empty() || *text == column.texts[0]);
    let grows = values.is_sorted_by(|a, b| 1.3 * a <= *b) || errors && values.last() >= values.first();
    if column.cells.iter().all(Cell::is_empty) && !names::suggests_errors(name) {
        Some("empty")
    } else if names::is_index(name) && column.precision.is_whole && column.rises() {
        Some("an index")
    } else if seems_to_measure(column, grid.counts(all), grid) {
        Some("another measure of the grid")
    } else if stated::are_likely(column, all, grid, errors) {
        Some("rates")
    } else if names::is_cost(name) && (column.precision.is_whole || grows || is_worded) {
        Some("a cost")
    } else if is_said_once && (names::is_parameter(name) || is_setting) {
        Some("a parameter")
    } else {
        names::is_derived(name).then_some("derived from the others")
    }
}

/// Words, and not a number that went wrong, carries a unit, or is wrapped as in `tensor(0.25)`.
fn is_label(cell: &Cell, text: &str) -> bool {
    let is_decimal = |word: &str| {
        let word = word.trim_matches(['+', '-', ',']).trim_end_matches('.').to_lowercase();
        word.starts_with(|c: char| c.is_ascii_digit() || c == '.') && (word.contains(['.', ',']) || word.contains("e-"))
    };
    let has_decimal = text.split(|c: char| !c.is_alphanumeric() && !".,_+-".contains(c)).any(is_decimal);
    let has_unit = text.split_once(' ').is_some_and(|(number, _)| number.parse::<i64>().is_ok());
    let is_word = *cell == Cell::Text && !text.chars().all(|c| c.is_ascii_punctuation());
    is_word && !(is_spoilt(text) || has_decimal || has_unit)
}

/// Whole numbers that step evenly, or in any order where pandas has left them without a name.
fn numbers_the_rows(column: &Column) -> bool {
    let steps: Vec<f64> = column.values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_unnamed = column.heading.name.is_empty() || column.name.starts_with("Unnamed");
    column.precision.is_whole
        && column.is_whole()
        && steps.iter().all(|&step| step != 0.0 && (is_unnamed || step == steps[0]))
}

/// Cells along each side, or whole numbers that grow with the grid. Errors that blow up are whole only by rounding.
fn counts_the_grid(column: &Column) -> bool {
    let is_exact = column.precision.doubts[0] <= 0.5 || column.texts[0].ends_with(['k', 'M']);
    let is_count = GridName::all(&column.heading.name).into_iter().any(GridName::is_count);
    column.cells.iter().all(|cell| matches!(cell, Cell::Sides(_))) || is_count && is_exact && column.rises()
}

/// Whether it is, to its last digit, such a power of h as its name allows.
fn is_power_of_h(column: &Column, counts: Option<&Column>, grid: &Grid) -> bool {
    let (name, kinds) = (&column.heading.name, GridName::all(&column.heading.name));
    let rounding = if has_one_ratio(&grid.h) { 0.0 } else { ROUNDING_OF_H };
    let blur_of_h = |row: usize| rounding.min(grid.doubts[row] / grid.h[row]);
    let is_power = |power: f64| column.is_power_of(&grid.h, power, |row| power.abs() * blur_of_h(row));
    let is_any_power = |sign: f64| SPACING_POWERS.iter().chain(&OTHER_POWERS).any(|power| is_power(sign * power));
    let is_formula = names::is_power_of_grid(name);

    let is_count = column.precision.is_whole && (names::is_cost(name) || names::is_index(name));
    let is_spacing = kinds.contains(&GridName::H) || kinds.contains(&GridName::Spacing);
    is_spacing
        && (SPACING_POWERS.into_iter().any(is_power) || counts.is_some_and(|counts| is_exact_spacing(column, counts)))
        || (is_formula || kinds.contains(&GridName::TimeStep)) && is_any_power(1.0)
        || (is_formula || is_count) && is_any_power(-1.0)
}

fn seems_to_measure(column: &Column, counts: Option<&Column>, grid: &Grid) -> bool {
    let (name, values, last) = (&column.heading.name, &column.values, grid.h.len() - 1);
    let keeps_up = values[0] / values[last] >= (grid.h[0] / grid.h[last]).powf(LEAST_POWER);
    let falls = (keeps_up || column.is_constant()) && values.is_sorted_by(|a, b| a >= b) && values[last] > 0.0;
    let grows = column.is_whole() && values.is_sorted() && values[0] > 0.0;
    let fits = |kind: GridName| match kind {
        GridName::CapitalH => false,
        GridName::H => falls && (column.is_constant() || counts.is_none_or(|counts| is_spacing_of(column, counts))),
        _ => {
            if kind.is_count() {
                grows
            } else {
                falls
            }
        }
    };
    GridName::all(name).into_iter().any(fits) || names::is_power_of_grid(name) && (falls || grows)
}
