//! The rates that a table states itself.

use leafwise_read::{Cell, suggests_rates};

use super::column::Column;
use super::grid::Grid;
use super::names;

/// What an order is multiplied by if it is against the cells of a whole mesh where h is not, or the other way round.
const FACTORS: [f64; 5] = [1.0, 2.0, 3.0, 0.5, 1.0 / 3.0];

/// Whether `column` equals the rates of another: in any usual sense if its name says so, and else as plain orders.
pub fn are_proved(column: &Column, all: &[Column], grid: &Grid) -> bool {
    let is_named = suggests_rates(&column.heading.name) || column.heading.name.is_empty();
    // One row has no rate, and one further rate must make up for a number there.
    let is_spare = |stated: f64| !stated.is_normal() || is_named && grid.h.len() > 2;
    let stated = unbracketed(column);
    let (first, last) = (stated[0], stated[stated.len() - 1]);
    is_spare(first) && are_rates(&stated[1..], all, grid, is_named)
        || is_spare(last) && are_rates(&stated[..stated.len() - 1], all, grid, is_named)
}

/// Whether `column` seems to hold rates, as `observed order` does and `growth rate` does not.
pub fn are_likely(column: &Column, all: &[Column], grid: &Grid, errors: bool) -> bool {
    const QUALIFIERS: &str = "observed estimated experimental apparent running local convergence conv of accuracy p";
    let (name, stated) = (column.heading.name.to_lowercase(), unbracketed(column));
    let (first, last) = (stated[0], stated[stated.len() - 1]);
    let mut words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_abbreviated = errors && words.clone().next() == Some("r");
    let says_only_rates = words.all(|word| suggests_rates(word) || names::is_among(word, QUALIFIERS));
    let is_like_an_order = first.is_nan() || errors && says_only_rates && (first == 0.0 || last.abs() >= 0.3);
    let is_named = suggests_rates(&name) || name.is_empty();
    is_named && is_like_an_order
        || (is_named || is_abbreviated || !first.is_normal()) && are_rates(&stated[1..], all, grid, true)
}

/// Whether every second row holds the orders between its neighbours, whose grids are in this `ratio`.
pub fn alternate_with_errors(columns: &[Column], ratio: f64) -> bool {
    let triples = columns.iter().flat_map(|column| column.values.windows(3).step_by(2));
    let pairs = triples.map(|triple| (triple[1], (triple[0] / triple[2]).abs().ln() / ratio.ln()));
    columns.iter().all(|column| column.values.len() % 2 == 1) && agree(pairs)
}

fn unbracketed(column: &Column) -> Vec<f64> {
    column.texts.iter().map(|text| Cell::new(text.trim_matches(['(', ')'])).value().unwrap_or(f64::NAN)).collect()
}

/// Whether `stated[i]` is the order between the rows `i` and `i + 1` of some column. In `any_sense` it may also be
/// against another measure of the grid, or a halving, or be the mere ratio.
fn are_rates(stated: &[f64], all: &[Column], grid: &Grid, any_sense: bool) -> bool {
    let (measures, others): (Vec<&Column>, Vec<&Column>) = all.iter().partition(|c| names::is_grid(&c.heading.name));
    let fall = |values: &[f64], row: usize| (values[row] / values[row + 1]).abs().ln();
    let is = |rate: &dyn Fn(usize) -> f64| agree(stated.iter().enumerate().map(|(row, &own)| (own, rate(row))));
    others.iter().any(|Column { values: errors, .. }| {
        let is_order = |h: &[f64], factor: f64| is(&|row| factor * fall(errors, row) / fall(h, row));
        let mut sizes = measures.iter().map(|measure| &measure.values).chain([&grid.h]);
        is_order(&grid.h, 1.0)
            || any_sense && sizes.any(|sizes| FACTORS.into_iter().any(|factor| is_order(sizes, factor)))
            || any_sense && (is(&|row| fall(errors, row) / 2_f64.ln()) || is(&|row| fall(errors, row).exp()))
    })
}

/// Whether stated rates are the computed ones beside them, as far as rounded errors allow, and not all near zero.
fn agree(pairs: impl Iterator<Item = (f64, f64)> + Clone) -> bool {
    let mut pairs = pairs.filter(|(stated, rate)| stated.is_finite() && rate.is_finite());
    pairs.clone().all(|(stated, rate)| (stated.abs() - rate.abs()).abs() <= 0.06 + 0.02 * rate.abs())
        && pairs.any(|(_, rate)| rate.abs() > 0.2)
}
