//! The h that the grid gives each row.

use leafwise_read::Cell;
use leafwise_util::format::short;

use super::choice::{choose, is_along_a_side, no_grid, rival};
use super::column::{Column, Refusal, Result, named, sides};
use super::options::{RatesGrid, RatesOptions};

/// The spacing of each row.
#[derive(Clone, Debug)]
pub struct Grid {
    /// The place of the column that it comes from.
    pub column: Option<usize>,
    pub h: Vec<f64>,
    /// How far rounding may have moved each.
    pub doubts: Vec<f64>,
    /// In how many dimensions its column counts, if it holds plain counts.
    pub dimensions: Option<u32>,
    /// How it was found, as the right-hand side of `h = `.
    pub formula: String,
    /// The name of a count that may be the grid in its place, if it is a spacing only by a guess.
    pub rival: Option<String>,
}

impl Grid {
    pub fn new(columns: &[Column], options: &RatesOptions, header: Option<usize>) -> Result<Grid> {
        let dimensions = options.dimensions.unwrap_or(1);
        match &options.grid {
            RatesGrid::Spacing(name) => Grid::of_spacings(columns, named(columns, name, "--h", header)?),
            RatesGrid::Count(name) => Grid::of_counts(columns, named(columns, name, "--cells", header)?, dimensions),
            RatesGrid::Ratio(ratio) => Grid::of_ratio(columns, *ratio),
            RatesGrid::Found => match choose(columns).ok_or_else(|| Refusal(header, no_grid(columns)))? {
                (kind, index) if kind.is_count() => {
                    let is_side = is_along_a_side(&columns[index], columns);
                    Grid::of_counts(columns, index, if is_side { 1 } else { dimensions })
                }
                (_, index) => {
                    Ok(Grid { rival: rival(&columns[index], columns, options), ..Grid::of_spacings(columns, index)? })
                }
            },
        }
    }

    fn exact(column: Option<usize>, h: Vec<f64>, formula: String) -> Grid {
        Grid { column, doubts: vec![0.0; h.len()], h, dimensions: None, formula, rival: None }
    }

    fn of_ratio(columns: &[Column], ratio: f64) -> Result<Grid> {
        let h: Vec<f64> = (0..columns[0].cells.len()).map(|row| ratio.powi(-(row as i32))).collect();
        if !h.iter().all(|h| h.is_normal()) {
            return Err(Refusal(None, "there are too many rows for this --ratio".to_owned()));
        }
        Ok(Grid::exact(None, h, format!("1 on the first row, divided by {} on each after it", short(ratio))))
    }

    fn of_spacings(columns: &[Column], index: usize) -> Result<Grid> {
        let column = &columns[index];
        if let Some(row) = column.values.iter().position(|&h| !(h > 0.0 && h.is_finite())) {
            return Err(column.refuse(row, "must be a positive number"));
        }
        let mut grid = Grid::exact(Some(index), column.values.clone(), format!("column `{}`", column.name));
        // 0.1, 0.05 and 0.02 were chosen, and not rounded to.
        let divides_one = column.values.iter().all(|h| (h.recip() - h.recip().round()).abs() < 1e-9);
        if !(column.precision.is_whole || divides_one && !column.precision.is_fixed) {
            grid.doubts.clone_from(&column.precision.doubts);
        }
        Ok(grid)
    }

    fn of_counts(columns: &[Column], index: usize, dimensions: u32) -> Result<Grid> {
        let column = &columns[index];
        if let Some(sides) = sides(column) {
            // A side that stays as it is does not refine.
            let refining = (0..sides[0].len()).filter(|&axis| sides.iter().any(|row| row[axis] != sides[0][axis]));
            let axes: Vec<usize> = refining.collect();
            let h = |row: &Vec<f64>| axes.iter().map(|&axis| row[axis].powf(-1.0 / axes.len() as f64)).product();
            let formula = format!("1 / the cells along a side in column `{}`", column.name);
            return Ok(Grid::exact(Some(index), sides.iter().map(h).collect(), formula));
        }
        require_counts(column)?;
        let formula = match dimensions {
            1 => format!("1 / column `{}`, as cells along one side", column.name),
            _ => format!("(column `{}`)^(-1/{dimensions}), as the cells of a whole mesh", column.name),
        };
        let power = f64::from(dimensions).recip();
        let mut grid =
            Grid::exact(Some(index), column.values.iter().map(|count| count.powf(-power)).collect(), formula);
        // A count such as `4.4M` is rounded.
        for row in (0..grid.h.len()).filter(|&row| column.texts[row].ends_with(['k', 'M'])) {
            grid.doubts[row] = power * grid.h[row] * column.precision.doubts[row] / column.values[row];
        }
        Ok(Grid { dimensions: Some(dimensions), ..grid })
    }

    /// These of its rows, in this order.
    pub fn select(&self, rows: &[usize]) -> Grid {
        let [h, doubts] = [&self.h, &self.doubts].map(|all| rows.iter().map(|&row| all[row]).collect());
        Grid { h, doubts, ..self.clone() }
    }

    /// Its column among `all`, if that holds counts.
    pub fn counts<'a>(&self, all: &'a [Column]) -> Option<&'a Column> {
        self.column.map(|index| &all[index]).filter(|column| column.is_whole() || sides(column).is_some())
    }

    /// From each row to the next.
    pub fn ratios(&self) -> Vec<f64> {
        self.h.windows(2).map(|pair| pair[0] / pair[1]).collect()
    }

    /// The h of a further cell of its column, such as `256`.
    pub fn h_of(&self, columns: &[Column], text: &str) -> Option<f64> {
        let (column, cell) = (&columns[self.column?], Cell::new(text));
        let known = column.cells.iter().position(|known| *known == cell).map(|row| self.h[row]);
        let h = known.or(match (cell, self.dimensions) {
            (Cell::Number(count), Some(dimensions)) => Some(count.value.powf(-1.0 / f64::from(dimensions))),
            (Cell::Number(side), None) if sides(column).is_some() => Some(side.value.recip()),
            (Cell::Number(h), None) => Some(h.value),
            (Cell::Sides(sides), None) if sides.windows(2).all(|pair| pair[0] == pair[1]) => Some(sides[0].recip()),
            _ => None,
        });
        h.filter(|h| *h > 0.0 && h.is_finite())
    }
}

fn require_counts(column: &Column) -> Result<()> {
    let has_thousands = |text: &String| {
        text.split_once(['.', ',']).is_some_and(|(a, b)| a.len() <= 3 && b.len() == 3 && b.parse::<u16>().is_ok())
    };
    let is_alike = column.is_whole() && column.texts.iter().all(has_thousands);
    if let Some(row) = column.texts.iter().position(has_thousands).filter(|_| !is_alike) {
        return Err(column.refuse(row, "may count thousands; write counts without separators"));
    }
    match column.values.iter().position(|&count| !(count > 0.0 && count.fract() == 0.0)) {
        Some(row) if column.values[row] > 0.0 => {
            Err(column.refuse(row, "must be a positive whole number; for a spacing, use --h"))
        }
        Some(row) => Err(column.refuse(row, "must be a positive whole number")),
        None => Ok(()),
    }
}
