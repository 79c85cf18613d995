//! The file of `--points`.

use std::path::Path;

use leafwise_read::{Table, TableOptions};
use leafwise_util::Result;
use leafwise_util::format::list;

const AXES: [&str; 3] = ["x", "y", "z"];

/// The points of a table with the columns x, y and z, or of three columns without a header.
pub fn read(path: &Path) -> Result<Vec<[f64; 3]>> {
    let names = Some(AXES.map(str::to_owned).to_vec());
    let table =
        Table::read(path, &TableOptions { wanted: names.clone(), otherwise: names, ..TableOptions::default() })?;
    let column = |axis: &str| {
        let missing = || {
            table.error(
                None,
                format!("there is no column `{axis}` among {}", list(table.names.iter().chain(&table.others))),
            )
        };
        table.find(axis).map(|index| &table.columns[index]).ok_or_else(missing)
    };
    let (x, y, z) = (column("x")?, column("y")?, column("z")?);
    let points: Vec<[f64; 3]> = (0..x.len()).map(|row| [x[row], y[row], z[row]]).collect();
    match points.iter().position(|point| !point.iter().all(|coordinate| coordinate.is_finite())) {
        Some(row) => Err(table.error(Some(row), "a point needs three finite coordinates")),
        None => Ok(points),
    }
}
