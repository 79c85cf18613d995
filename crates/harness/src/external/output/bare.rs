//! Fields from arrays that carry no coordinates, with those that `[external.grid]` gives.

use std::sync::Arc;

use leafwise_util::Result;
use ndarray::ArrayD;

use super::axis::{axis, axis_of_cells, spread};
use super::columns::picked;
use super::layout::Layout;
use super::piece::{Piece, Place, Sink, Source, When};
use crate::external::tables::{Extent, Nodes};
use crate::model::{Axis, Support, is_time};

/// A field whose array has a dimension for each of the suite's coordinates, in their order.
pub type Bare = (String, ArrayD<f64>);

/// Gives the coordinates that go by a name: an array of the output, or a file.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Result<Vec<f64>>;

pub struct Gridder<'a> {
    pub source: &'a Source<'a>,
    pub layout: &'a Layout,
    pub lookup: Lookup<'a>,
}

impl Gridder<'_> {
    pub fn emit(&self, fields: Vec<Bare>, sink: Sink<'_>) -> Result<()> {
        let shapes: Vec<Vec<usize>> = fields.iter().map(|(_, array)| array.shape().to_vec()).collect();
        if let Some(name) =
            self.layout.grid.of_fields.keys().find(|name| fields.iter().all(|(field, _)| field != *name))
        {
            return Err(self.source.error(format!("[external.grid.{name}] is for no field")));
        }
        for (name, mut array) in fields {
            if array.is_empty() {
                return Err(self.source.error(format!("`{name}` is empty")));
            }
            let (mut axes, mut backward) = (Vec::new(), false);
            for dimension in 0..array.ndim() {
                let others: Vec<usize> = shapes.iter().map(|shape| shape[dimension]).collect();
                let (axis, shift, descending) = self.axis(&name, dimension, array.shape()[dimension], &others)?;
                if descending {
                    array.invert_axis(ndarray::Axis(dimension));
                }
                backward |= descending && is_time(&axis.name);
                axes.push((axis, shift));
            }
            self.emit_times(&name, axes, &array, backward, sink)?;
        }
        Ok(())
    }

    /// The times go out in the order that they were written in, which may be `backward`.
    fn emit_times(
        &self,
        name: &str,
        mut axes: Vec<(Axis, f64)>,
        array: &ArrayD<f64>,
        backward: bool,
        sink: Sink<'_>,
    ) -> Result<()> {
        let pick = self.layout.picked_time();
        let time = axes.iter().position(|(axis, _)| is_time(&axis.name)).filter(|_| axes.len() > 1 || pick.is_some());
        let times = time.map(|dimension| (dimension, axes.remove(dimension).0.nodes));
        let (axes, shifts) = axes.into_iter().unzip();
        let place = Place { support: Arc::new(Support::grid(axes)), shifts };
        // A support's first axis runs fastest, and an array's last.
        let values = |array: ndarray::ArrayViewD<'_, f64>| array.t().iter().copied().collect();
        let Some((dimension, times)) = times else {
            return sink(Piece::new(name, &When::default(), &place, values(array.view()))?);
        };

        let order: Vec<usize> = (0..times.len()).map(|k| if backward { times.len() - 1 - k } else { k }).collect();
        let written: Vec<f64> = order.iter().map(|&k| times[k]).collect();
        let only = pick
            .map(|pick| picked(pick, &written))
            .transpose()
            .map_err(|cause| self.source.error(format!("there is no t {cause}")))?;
        for (index, time) in order.into_iter().zip(written).filter(|&(_, time)| only.is_none_or(|only| only == time)) {
            let when = When::default().at(time, only.is_none() && times.len() > 1);
            sink(Piece::new(name, &when, &place, values(array.index_axis(ndarray::Axis(dimension), index)))?)?;
        }
        Ok(())
    }

    /// An axis of `count` values, its rounding, and whether the array runs down it. The fields have `counts` along it.
    fn axis(&self, field: &str, dimension: usize, count: usize, counts: &[usize]) -> Result<(Axis, f64, bool)> {
        let (name, grid) = (&self.layout.coordinates[dimension], &self.layout.grid);
        let own = grid.of_fields.get(field);
        let averages = self.layout.averages && !is_time(name);
        let mut given = match own.and_then(|own| own.extents.get(name)).or(grid.extents.get(name)) {
            Some(&Extent::Range(range)) => {
                let stated = self.stated_nodes(field, dimension, count, counts);
                spread(range, count, self.nodes(stated, name, count, averages)?)
            }
            Some(Extent::Named(source)) => (self.lookup)(source)?,
            None => (self.lookup)(name)?,
        };
        let descending = given.first() > given.last();
        if descending {
            given.reverse();
        }
        if !given.iter().all(|node| node.is_finite()) || !given.is_sorted_by(|a, b| a < b) {
            return Err(self.source.error(format!("the coordinates along {name} neither rise nor fall throughout")));
        }
        let (axis, shift) = match given.len().checked_sub(count) {
            Some(0) => axis(name, given, averages && !counts.contains(&(count.max(1) - 1))),
            Some(1) => axis_of_cells(name, given, averages),
            _ => {
                let cause = format!("`{field}` has {count} values along {name}, which has {} coordinates", given.len());
                return Err(self
                    .source
                    .error(format!("{cause}; `coordinates` lists an array's axes in order, the slowest first")));
            }
        };
        Ok((axis, shift, descending))
    }

    /// Where the values of `field` lie along one `dimension`, by its own table, the other fields, or the suite's table.
    fn stated_nodes(&self, field: &str, dimension: usize, count: usize, counts: &[usize]) -> Option<Nodes> {
        let Layout { coordinates, grid, .. } = self.layout;
        // One word for all the axes is meant for those of space.
        if is_time(&coordinates[dimension]) && grid.nodes.len() <= 1 && coordinates.len() > 1 {
            return Some(Nodes::Vertices);
        }
        let stated = |nodes: &[Nodes]| nodes.get(if nodes.len() == 1 { 0 } else { dimension }).copied();
        let own = grid.of_fields.get(field).and_then(|own| stated(&own.nodes));
        // A periodic axis has as many values as one of centres, so the other fields cannot speak against it.
        let shown = staggered(count, counts)
            .filter(|&nodes| (nodes, stated(&grid.nodes)) != (Nodes::Centres, Some(Nodes::Periodic)));
        own.or(shown).or(stated(&grid.nodes))
    }

    /// Where the values lie, if the suite says so or it leaves no doubt.
    fn nodes(&self, stated: Option<Nodes>, name: &str, count: usize, averages: bool) -> Result<Nodes> {
        let evident =
            if averages { Some(Nodes::Centres) } else { (count == self.source.cells + 1).then_some(Nodes::Vertices) };
        stated.or(evident).ok_or_else(|| {
            self.source.error(format!("say where the {count} values along {name} lie: set nodes = \"centres\", \"vertices\" or \"periodic\" in [external.grid]"))
        })
    }
}

/// Where fields have n and n + 1 values along an axis, they lie at the centres and at the vertices.
fn staggered(count: usize, counts: &[usize]) -> Option<Nodes> {
    let centres = counts.contains(&(count + 1)).then_some(Nodes::Centres);
    centres.or(counts.contains(&(count - 1)).then_some(Nodes::Vertices))
}
