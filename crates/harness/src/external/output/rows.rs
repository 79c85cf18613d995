//! The support that rows of coordinates make up, in whatever order they come.

use std::sync::Arc;

use leafwise_util::format::{list, short};
use rayon::prelude::*;

use super::axis::{are_rounded, axis, precision, spread};
use super::layout::Layout;
use super::piece::Place;
use crate::external::tables::{Extent, Nodes};
use crate::model::{Axis, Scatter, Support, is_time};

/// Coordinates this close, as a part of their range, differ by round-off.
const ROUND_OFF: f64 = 1e-11;

/// Something wrong at a row.
pub type Fault = (usize, String);

/// A support, and where on it each row belongs.
pub struct Arrangement {
    pub place: Place,
    /// `None` if the rows are in order.
    nodes: Option<Vec<u32>>,
}

impl Arrangement {
    /// The arrangement of `rows` rows with these coordinates.
    pub fn new(coordinates: Scatter, rows: usize, layout: &Layout) -> Result<Arrangement, Fault> {
        match &coordinates[..] {
            [] if rows == 1 => return Ok(Arrangement { place: Place::exact(Support::Number), nodes: None }),
            [] if layout.fixed => return Arrangement::new(vec![("row".to_owned(), (1..=rows).map(|row| row as f64).collect())], rows, layout),
            [] => return Err((1, "without `coordinates` there must be one row, of single numbers; for a time series, set coordinates = [\"t\"]".to_owned())),
            [(_, along)] if along.is_sorted_by(|a, b| a < b) => return Ok(Arrangement { place: grid(coordinates, layout), nodes: None }),
            _ => {}
        }
        let mut axes: Scatter = coordinates.par_iter().map(|(name, along)| (name.clone(), distinct(along))).collect();
        if size(&axes) > rows {
            // The same coordinate may have been rounded up in one row and down in another.
            let merged: Scatter = axes
                .iter()
                .map(|(name, nodes)| (name.clone(), merge(nodes.clone(), 2.01 * precision(nodes))))
                .collect();
            axes = if size(&merged) <= rows { merged } else { axes };
        }
        let longest = axes.iter().map(|(_, nodes)| nodes.len()).max().unwrap_or(0);
        match size(&axes).checked_sub(rows) {
            None | Some(0) => Arrangement::of_grid(coordinates, axes, layout),
            // A file that breaks off lacks a part of one line of its grid. A hole in a domain takes more.
            Some(missing) if missing < longest && !layout.fixed => {
                let shape = axes.iter().map(|(_, nodes)| nodes.len().to_string()).collect::<Vec<_>>().join(" × ");
                Err((
                    rows - 1,
                    format!("{rows} rows do not fill the {shape} grid of their coordinates: is the output truncated?"),
                ))
            }
            Some(_) if layout.averages => {
                Err((0, "averages need the cells of a grid or a mesh, and these points are scattered".to_owned()))
            }
            Some(_) => Ok(Arrangement::of_points(coordinates, layout)),
        }
    }

    fn of_grid(coordinates: Scatter, axes: Scatter, layout: &Layout) -> Result<Arrangement, Fault> {
        let (mut nodes, mut stride) = (vec![0_u32; coordinates[0].1.len()], 1);
        for ((_, along), (_, axis)) in coordinates.iter().zip(&axes) {
            let mut index = 0;
            for (node, &value) in nodes.iter_mut().zip(along) {
                index = locate(axis, value, index);
                *node += (stride * index) as u32;
            }
            stride *= axis.len();
        }
        let mut taken = vec![false; stride];
        if let Some(row) = nodes.iter().position(|&node| std::mem::replace(&mut taken[node as usize], true)) {
            let point = list(coordinates.iter().map(|(_, along)| short(along[row])));
            return Err((
                row,
                format!(
                    "the point ({point}) is given twice; is a time written twice, or is a coordinate or the time missing from `coordinates`?"
                ),
            ));
        }
        let in_order = nodes.is_sorted();
        Ok(Arrangement { place: grid(axes, layout), nodes: (!in_order).then_some(nodes) })
    }

    /// Fixed probes are sorted, so that rungs may list them in any order.
    fn of_points(coordinates: Scatter, layout: &Layout) -> Arrangement {
        let nodes = layout.fixed.then(|| {
            let mut order: Vec<usize> = (0..coordinates[0].1.len()).collect();
            order.sort_by_cached_key(|&row| coordinates.iter().map(|(_, along)| short(along[row])).collect::<Vec<_>>());
            let mut nodes = vec![0; order.len()];
            order.into_iter().zip(0..).for_each(|(row, node)| nodes[row] = node);
            nodes
        });
        let scatter = coordinates.into_iter().map(|(name, along)| (name, arrange(nodes.as_deref(), along))).collect();
        Arrangement { place: Place::exact(Support::Points(scatter)), nodes }
    }

    /// A column's values in the order of the support.
    pub fn arrange(&self, column: Vec<f64>) -> Vec<f64> {
        arrange(self.nodes.as_deref(), column)
    }
}

fn arrange(nodes: Option<&[u32]>, column: Vec<f64>) -> Vec<f64> {
    let Some(nodes) = nodes else { return column };
    let mut values = vec![0.0; column.len()];
    nodes.iter().zip(column).for_each(|(&node, value)| values[node as usize] = value);
    values
}

fn grid(axes: Scatter, layout: &Layout) -> Place {
    let along = |(name, nodes): (String, Vec<f64>)| {
        let nodes = stated(&name, &nodes, layout).unwrap_or(nodes);
        axis(&name, nodes, layout.averages && !is_time(&name))
    };
    let (axes, shifts) = axes.into_iter().map(along).unzip();
    Place { support: Arc::new(Support::grid(axes)), shifts }
}

/// The even nodes in the range that the suite gives for the axis `name`, if those that are `written` are their roundings.
fn stated(name: &str, written: &[f64], layout: &Layout) -> Option<Vec<f64>> {
    let &Extent::Range(range) = layout.grid.extents.get(name)? else { return None };
    let [faces, vertices, periodic] =
        [Nodes::Centres, Nodes::Vertices, Nodes::Periodic].map(|nodes| spread(range, written.len(), nodes));
    [Axis::of_cells(name, faces, false).nodes, vertices, periodic].into_iter().find(|even| are_rounded(written, even))
}

/// The nodes of the grid with these axes.
fn size(axes: &Scatter) -> usize {
    axes.iter().map(|(_, nodes)| nodes.len()).fold(1, usize::saturating_mul)
}

/// The index of the last of the increasing `nodes` that is not above `value`. It is usually at or after `hint`.
fn locate(nodes: &[f64], value: f64, hint: usize) -> usize {
    let near = [hint, hint + 1].into_iter().find(|&index| nodes.get(index) == Some(&value));
    near.unwrap_or_else(|| nodes.partition_point(|&node| node <= value).saturating_sub(1))
}

/// The distinct values of a coordinate up to round-off, in increasing order.
///
/// They are gathered in batches, so that a grid's few values never take the memory of all its rows.
pub fn distinct(column: &[f64]) -> Vec<f64> {
    const LEAST_BATCH: usize = 1 << 12;
    let (mut nodes, mut rest) = (Vec::new(), column);
    while !rest.is_empty() {
        let (batch, after) = rest.split_at(nodes.len().max(LEAST_BATCH).min(rest.len()));
        let (known, mut hint) = (nodes.len(), 0);
        for &value in batch {
            hint = locate(&nodes[..known], value, hint);
            if nodes.get(hint) != Some(&value) && nodes.last() != Some(&value) {
                nodes.push(value);
            }
        }
        nodes.sort_by(f64::total_cmp);
        nodes.dedup();
        rest = after;
    }
    let close = ROUND_OFF * (nodes[nodes.len() - 1] - nodes[0]);
    merge(nodes, close)
}

/// The increasing `nodes`, without those that are `close` to the one before.
fn merge(mut nodes: Vec<f64>, close: f64) -> Vec<f64> {
    nodes.dedup_by(|next, kept| *next - *kept <= close);
    nodes
}
