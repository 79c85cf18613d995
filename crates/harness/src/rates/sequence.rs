//! A column's numbers as a quantity for the judge, with their precision and their round-off floor.

use leafwise_read::Cell;

use super::column::Column;
use super::ladder::Ladder;
use super::options::RatesOptions;
use crate::model::{Doubt, Quantity, ROUND_OFF, Series, Step, opposite_signs};

/// Round-off in a solution of size 1 reaches up to the first. Steady rates rule it out above the second, and below the
/// third the solution is plainly smaller.
const MAY_BE_ROUND_OFF: f64 = 1e-11;
const CLEAR_IF_STEADY: f64 = 1e-14;
const OTHER_UNITS: f64 = 1e-18;
/// A limit below this part of the finest value is zero.
const ZERO_LIMIT: f64 = 0.05;

/// One column, as a suite's field would be.
pub struct Sequence {
    pub quantity: Quantity,
    /// Whether its floor rests on a solution of size 1, which the table does not state.
    pub assumes_size: bool,
}

impl Sequence {
    pub fn new(name: &str, column: &Column, ladder: &Ladder, options: &RatesOptions) -> Sequence {
        // A dash on the coarsest grids says that nothing belongs there.
        let first = column.cells.iter().take_while(|cell| **cell == Cell::Dash).count();
        let point = |row: usize| Point {
            h: ladder.grid.h[row],
            h_doubt: ladder.grid.doubts[row],
            number: column.values[row],
            doubt: column.precision.doubts[row],
        };
        let points: Vec<Point> = (first..column.values.len()).map(point).collect();
        let (numbers, errors): (Vec<f64>, _) =
            (points.iter().map(|point| point.number).collect(), options.holds_errors());
        let steps = if errors { of_errors(&points, ladder.reference_h) } else { of_values(&points) };
        let mut series = Series { steps, scale: scale(&numbers, errors), ..Series::default() };

        let assumes_size = errors && options.floor.is_none() && may_be_round_off(&series);
        if let Some(floor) = options.floor.filter(|_| series.scale > 0.0) {
            series.scale = (floor / ROUND_OFF).max(f64::MIN_POSITIVE);
        } else if assumes_size {
            series.scale = 1.0;
        }
        if is_h_exact(&points, &series) {
            series.steps.iter_mut().for_each(|step| step.doubt = Doubt { error: step.doubt.error, ..Doubt::default() });
        }
        // Numbers that lie exactly on a power of h were made so, unless a fixed format cut them off there.
        let may_be_made = if errors { !column.precision.is_fixed } else { column.precision.is_whole };
        if may_be_made && is_one_power(&series) {
            series.steps.iter_mut().for_each(|step| step.doubt.error = 0.0);
        }

        let mut quantity = Quantity::of_number(name, series, numbers.last().map_or(0.0, |number| number.abs()));
        quantity.declared = options.floor.map(|floor| floor / ROUND_OFF);
        if let Some(&values @ [before, finest]) = numbers.last_chunk().filter(|_| !errors) {
            (quantity.peak, quantity.size_before) = (Some(values), before.abs());
            let tends_to_zero =
                quantity.limit(None).is_some_and(|limit| limit.value.abs() <= ZERO_LIMIT * finest.abs());
            quantity.solution = (!tends_to_zero).then_some(finest.abs());
        }
        Sequence { quantity, assumes_size }
    }
}

#[derive(Clone, Copy)]
struct Point {
    h: f64,
    h_doubt: f64,
    number: f64,
    doubt: f64,
}

/// Steps whose errors still have their signs, without them.
fn unsigned(mut steps: Vec<Step>) -> Vec<Step> {
    let mut before = 0.0;
    for step in &mut steps {
        (step.flipped, before, step.error) = (opposite_signs(before, step.error), step.error, step.error.abs());
    }
    steps
}

fn of_errors(points: &[Point], reference_h: Option<f64>) -> Vec<Step> {
    let step = |point: &Point| Step {
        h: point.h,
        reference_h: reference_h.unwrap_or(0.0),
        error: point.number,
        flipped: false,
        doubt: Doubt { h: point.h_doubt, reference_h: 0.0, error: point.doubt },
    };
    unsigned(points.iter().map(step).collect())
}

fn of_values(points: &[Point]) -> Vec<Step> {
    let step = |pair: &[Point]| {
        let (coarse, fine) = (pair[0], pair[1]);
        let doubt = Doubt { h: coarse.h_doubt, reference_h: fine.h_doubt, error: coarse.doubt + fine.doubt };
        Step { h: coarse.h, reference_h: fine.h, error: coarse.number - fine.number, flipped: false, doubt }
    };
    unsigned(points.windows(2).map(step).collect())
}

/// The size of the solution. A rung that blew up must not raise it.
fn scale(numbers: &[f64], errors: bool) -> f64 {
    let largest = |numbers: &[f64]| numbers.iter().fold(0.0, |largest, number| number.abs().max(largest));
    if !numbers.iter().all(|number| number.is_finite()) {
        f64::NAN
    } else if errors {
        largest(numbers).min(1.0)
    } else {
        let finest = largest(&numbers[numbers.len().saturating_sub(2)..]);
        if finest > 0.0 { finest } else { largest(numbers) }
    }
}

/// Whether the last two rates are one order, which neither round-off nor a rounded h would leave them.
fn is_steady(series: &Series, within: f64) -> bool {
    matches!(series.last_rates()[..], [.., before, last] if (last - before).abs() < within && last > 0.5)
}

fn may_be_round_off(series: &Series) -> bool {
    let finest = series.finest_error().unwrap_or(f64::NAN);
    let is_clear = match is_steady(series, 0.1) {
        true => !(OTHER_UNITS..CLEAR_IF_STEADY).contains(&finest),
        false => series.steps.len() == 2 && series.steps[0].error < OTHER_UNITS,
    };
    series.scale > 0.0 && finest <= MAY_BE_ROUND_OFF && !is_clear
}

/// Whether the last spacings show that they were not rounded: by one ratio, or by steady rates.
fn is_h_exact(points: &[Point], series: &Series) -> bool {
    let is_same = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-9;
    match *points {
        [.., a, b, c] => is_same(a.h / b.h, b.h / c.h) || is_steady(series, 0.05),
        [a, b] => is_same(a.h / b.h, (a.h / b.h).round()),
        _ => true,
    }
}

fn is_one_power(series: &Series) -> bool {
    let rates = series.last_rates();
    let order = rates.last().map(|rate| rate.round());
    order.is_some_and(|order| rates.iter().rev().take(2).all(|rate| (rate - order).abs() < 1e-9))
}
