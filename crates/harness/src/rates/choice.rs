//! Which column is the grid, where no flag says.

use leafwise_read::Cell;
use leafwise_util::format::list;

use super::column::{Column, sides};
use super::names::{self, GridName};
use super::options::RatesOptions;

/// The powers of its cells that the spacing of an uneven mesh falls as, in two or three dimensions.
const MESH_POWERS: std::ops::Range<f64> = 0.2..0.7;

/// Whether the numbers of `column` can be a grid of this `kind`.
fn can_be(column: &Column, kind: GridName) -> bool {
    let positive = column.values.iter().all(|&value| value > 0.0 && value.is_finite());
    match kind {
        _ if column.is_constant() && column.cells.len() > 1 => false,
        _ if sides(column).is_some() => kind.is_count(),
        GridName::Mesh => positive && column.is_whole() && !column.counts_rows(),
        GridName::Side if column.counts_rows() && column.values.contains(&1.0) && column.values.len() > 2 => false,
        // A size or a step in whole numbers is a count, or numbers the rows.
        GridName::Spacing if column.is_whole() => {
            positive && GridName::all(&column.name).len() == 1 && !column.name.eq_ignore_ascii_case("step")
        }
        _ => positive && (column.is_whole() || !kind.is_count()),
    }
}

/// The cells of each row, or those along its longest side.
fn numbers_of(counts: &Column) -> Vec<f64> {
    let longest = |row: &Vec<f64>| row.iter().copied().fold(0.0, f64::max);
    sides(counts).map_or_else(|| counts.values.clone(), |sides| sides.iter().map(longest).collect())
}

/// Whether `h` is the spacing of an even mesh of `counts` in so many `dimensions`.
fn is_even(h: &Column, counts: &Column, dimensions: f64, slack: f64) -> bool {
    let counts = numbers_of(counts);
    // The count may be of nodes, or include ghost cells.
    [0.0, 1.0, -1.0, 2.0, 4.0].iter().any(|extra| {
        let cells: Vec<f64> = counts.iter().map(|count| count.powf(dimensions.recip()) - extra).collect();
        h.is_power_of(&cells, -1.0, |_| slack)
    })
}

/// Whether `h` follows from `counts` to its last digit.
pub fn is_exact_spacing(h: &Column, counts: &Column) -> bool {
    [1.0, 2.0, 3.0].into_iter().any(|dimensions| is_even(h, counts, dimensions, 0.0))
}

/// The power of `counts` that `h` falls as, from the least of them to the most.
fn power(h: &Column, counts: &Column) -> f64 {
    let counts = numbers_of(counts);
    let rows = || 0..counts.len();
    let by_count = |a: &usize, b: &usize| counts[*a].total_cmp(&counts[*b]);
    let (first, last) = (rows().min_by(by_count).unwrap_or(0), rows().max_by(by_count).unwrap_or(0));
    (h.values[first] / h.values[last]).ln() / (counts[last] / counts[first]).ln()
}

/// Where a mesh is refined in places only, its spacings still show by their one ratio that they were chosen.
fn is_chosen(h: &Column, counts: &Column) -> bool {
    let power = power(h, counts);
    h.values.len() > 2 && has_one_ratio(&h.values) && power > 0.0 && (power < 1.2 || h.precision.is_whole)
}

pub fn has_one_ratio(h: &[f64]) -> bool {
    h.windows(3).all(|h| (h[0] / h[1] * h[2] / h[1] - 1.0).abs() < 1e-9)
}

/// Whether `h` seems to fall with `counts` as the spacing of a mesh does. Along a line it must do so closely, since a
/// first-order error does so roughly.
pub fn is_spacing_of(h: &Column, counts: &Column) -> bool {
    MESH_POWERS.contains(&power(h, counts)) || is_chosen(h, counts) || is_even(h, counts, 1.0, 0.0025)
}

/// Each column with each kind of grid that its name allows, the best first.
fn candidates(columns: &[Column]) -> Vec<(GridName, usize)> {
    let kinds = |(index, column): (usize, &Column)| {
        let by_cells = sides(column).filter(|_| matches!(column.cells[0], Cell::Sides(_))).map(|_| GridName::Mesh);
        GridName::all(&column.heading.name).into_iter().chain(by_cells).map(move |kind| (kind, index))
    };
    let mut named: Vec<(GridName, usize)> = columns.iter().enumerate().flat_map(kinds).collect();
    named.sort();
    named
}

/// The columns that can be a grid of counts.
fn counts(columns: &[Column]) -> Vec<(GridName, &Column)> {
    let named = candidates(columns).into_iter().map(|(kind, index)| (kind, &columns[index]));
    named.filter(|&(kind, column)| kind.is_count() && can_be(column, kind)).collect()
}

/// The best column for the grid, with its kind.
pub fn choose(columns: &[Column]) -> Option<(GridName, usize)> {
    let (named, counts) = (candidates(columns), counts(columns));
    // `H` is `h` in a header of capitals, and where it is exactly the spacing of a plane or a volume.
    let is_h = |h: &Column, count: &Column| {
        let is_in_capitals = count.name.len() > 1 && !count.name.contains(char::is_lowercase);
        is_in_capitals && is_spacing_of(h, count) || is_even(h, count, 2.0, 0.0) || is_even(h, count, 3.0, 0.0)
    };
    let is_spacing = |&(kind, index): &(GridName, usize)| match kind {
        GridName::H => counts.is_empty() || counts.iter().any(|(_, count)| is_spacing_of(&columns[index], count)),
        GridName::CapitalH => counts.iter().any(|(_, count)| is_h(&columns[index], count)),
        _ => false,
    };
    let usable = || named.iter().copied().filter(|&(kind, index)| can_be(&columns[index], kind));
    // A faulty column that is plainly meant as the grid is still chosen, so that its fault is named.
    let cells =
        || named.iter().copied().find(|&(kind, index)| kind == GridName::Cells && !columns[index].is_constant());
    let any = || named.iter().copied().find(|&(kind, index)| kind != GridName::Mesh && !columns[index].counts_rows());
    usable().find(is_spacing).or_else(cells).or_else(|| usable().find(|(kind, _)| *kind != GridName::H)).or_else(any)
}

/// The count that may be the true grid, if nothing shows that `h` is a spacing and not an error.
pub fn rival(h: &Column, columns: &[Column], options: &RatesOptions) -> Option<String> {
    let has_no_dim = options.dimensions.unwrap_or(1) == 1;
    let is_quantity = options.columns.iter().any(|name| !names::find(std::slice::from_ref(&h.name), name).is_empty());
    let bears_out = |&(kind, count): &(GridName, &Column)| {
        let may_be_side = has_no_dim && matches!(kind, GridName::Cells | GridName::Side | GridName::Mesh);
        is_exact_spacing(h, count) || is_chosen(h, count) || !may_be_side && MESH_POWERS.contains(&power(h, count))
    };
    let counts = counts(columns);
    counts.first().filter(|_| is_quantity || !counts.iter().any(bears_out)).map(|(_, count)| count.name.clone())
}

pub fn no_grid(columns: &[Column]) -> String {
    format!(
        "there is no column `h` or `cells`, or another usual name for a grid, among {}; name it with --h or --cells, or \
         if each row is R times finer than the one before, give --ratio R",
        list(columns.iter().map(|column| format!("`{}`", column.name)))
    )
}

/// Whether `counts` is along one side whatever `--dim` says: by its name, or since the whole mesh grows much faster.
pub fn is_along_a_side(counts: &Column, columns: &[Column]) -> bool {
    let growth = |column: &Column| {
        let [least, most] = [f64::min, f64::max].map(|pick| column.values.iter().copied().reduce(pick));
        most.zip(least).map_or(f64::NAN, |(most, least)| (most / least).ln())
    };
    let is_whole_mesh = |column: &&Column| {
        let is_mesh = |kind| matches!(kind, GridName::Cells | GridName::Elements | GridName::Unknowns);
        column.is_whole() && GridName::all(&column.heading.name).into_iter().any(is_mesh)
    };
    let outgrows = |mesh: &Column| growth(mesh).is_finite() && growth(mesh) > 1.5 * growth(counts);
    names::is_axis(&counts.heading.name) || columns.iter().filter(is_whole_mesh).any(outgrows)
}
