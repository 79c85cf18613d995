//! Fields from VTK's datasets, and from series of them.

use std::path::PathBuf;
use std::sync::Arc;

use leafwise_mesh::Mesh;
use leafwise_read::{DataArray, Dataset, Frame, Geometry, Location};
use leafwise_util::{Error, Result};

use super::axis::{axis, axis_of_cells};
use super::columns::picked;
use super::layout::{Layout, Offer, beside, unread};
use super::piece::{Piece, Place, Sink, Source, When};
use crate::model::{OnMesh, Placement, Support};

/// A mesh with more planes than this across an axis is taken to be refined along it.
const MOST_PLANES: usize = 33;

/// Gives the fields of every frame, or of the one that the suite selects, to `sink`.
pub fn read_series(frames: &[Frame], source: &Source<'_>, layout: &Layout, sink: Sink<'_>) -> Result<Vec<String>> {
    let times: Vec<f64> = frames.iter().map(|frame| frame.time).collect();
    let (only, mut unread) = (selected(&times, source, layout)?, Vec::new());
    for frame in frames.iter().filter(|frame| only.is_none_or(|only| only == frame.time)) {
        let is_stale = |part: &&PathBuf| {
            part.metadata().and_then(|file| file.modified()).is_ok_and(|written| Some(written) < source.since)
        };
        if let Some(part) = frame.parts.iter().find(is_stale) {
            return Err(Error::file(
                part,
                "this file of the series is stale: it is older than the run, so it was not computed by it",
            ));
        }
        let when = When::default().at(frame.time, only.is_none() && frames.len() > 1);
        let mut names = read_at(frame.read()?, &when, source, layout, sink)?;
        names.retain(|name| !unread.contains(name));
        unread.append(&mut names);
    }
    Ok(unread)
}

/// Gives the fields of `dataset` to `sink`, and returns the names of the arrays that were not read.
pub fn read(dataset: Dataset, source: &Source<'_>, layout: &Layout, sink: Sink<'_>) -> Result<Vec<String>> {
    selected(dataset.time.as_slice(), source, layout)?;
    let when = dataset.time.map_or(When::default(), |time| When::default().at(time, false));
    read_at(dataset, &when, source, layout, sink)
}

/// The one of `times` that the suite selects, if it does.
fn selected(times: &[f64], source: &Source<'_>, layout: &Layout) -> Result<Option<f64>> {
    let pick = layout.picked_time().filter(|_| !times.is_empty());
    pick.map(|pick| picked(pick, times)).transpose().map_err(|cause| source.error(format!("no file has t {cause}")))
}

fn read_at(dataset: Dataset, when: &When, source: &Source<'_>, layout: &Layout, sink: Sink<'_>) -> Result<Vec<String>> {
    let counts = [Location::Points, Location::Cells].map(|location| dataset.geometry.count(location));
    let Dataset { geometry, mut arrays, left_out, .. } = dataset;
    let mut left_out = Vec::from_iter(left_out);
    // Where both have one name, the point data are usually interpolated from the cells'.
    arrays.sort_by_key(|array| array.location == Location::Points);
    let offers: Vec<Offer> = arrays.iter().map(|array| offer(array, &arrays)).collect();
    let chosen = layout.choose(&offers, "an array").map_err(|cause| source.error(beside(cause, &left_out)))?;
    let domain = Domain::new(geometry, layout).map_err(|cause| source.error(cause))?;
    if matches!(&domain.shape, Shape::Mesh(mesh, _) if mesh.cell_count() < counts[1]) {
        left_out.push("some cells (of a lower dimension than the mesh)".to_owned());
    }
    let mut places = [None, None];
    for choice in &chosen {
        let array = &arrays[choice.offer];
        let on_cells = array.location == Location::Cells;
        let placement = match (on_cells, layout.averages) {
            (true, true) => Placement::Averages,
            (true, false) => Placement::Centres,
            (false, false) => Placement::Points,
            (false, true) => {
                return Err(
                    source.error(format!("`{}` is given at points, so it cannot hold averages over cells", array.name))
                );
            }
        };
        let place = places[usize::from(on_cells)]
            .get_or_insert_with(|| domain.place(placement, counts[usize::from(on_cells)], layout));
        let values = array.values.iter().skip(choice.component).step_by(array.components).copied().collect();
        sink(Piece::new(&choice.name, when, place, domain.arrange(values, on_cells))?)?;
    }
    Ok([unread(&offers, &chosen), left_out].concat())
}

/// An array goes by its name, and by `point/NAME` or `cell/NAME`.
fn offer(array: &DataArray, all: &[DataArray]) -> Offer {
    let on_points = array.location == Location::Points;
    let long = format!("{}/{}", if on_points { "point" } else { "cell" }, array.name);
    let is_shadowed =
        on_points && all.iter().any(|other| other.location == Location::Cells && other.name == array.name);
    match is_shadowed {
        true => Offer::of_array(&long, array.components, true, Some("cell data have that name too".to_owned())),
        false => Offer { aliases: vec![long], ..Offer::of_array(&array.name, array.components, array.floating, None) },
    }
}

/// A dataset's geometry, with the names of its axes.
struct Domain {
    names: [String; 3],
    shape: Shape,
}

enum Shape {
    /// With whether the file runs down each axis.
    Grid([Vec<f64>; 3], [bool; 3]),
    Mesh(Arc<Mesh>, [Option<usize>; 3]),
}

impl Domain {
    fn new(geometry: Geometry, layout: &Layout) -> std::result::Result<Domain, String> {
        let given = layout.space();
        let mut spare = ["x", "y", "z", "w"]
            .into_iter()
            .skip(given.len())
            .chain(["x", "y"])
            .filter(|name| given.iter().all(|given| given != name));
        let names = [0, 1, 2].map(|axis| {
            given.get(axis).map_or_else(|| spare.next().unwrap_or_default().to_owned(), |name| (*name).clone())
        });
        let (shape, extends): (_, Vec<usize>) = match geometry {
            Geometry::Rectilinear(mut nodes) => {
                let descending = nodes.each_ref().map(|nodes| nodes.first() > nodes.last());
                nodes
                    .iter_mut()
                    .zip(descending)
                    .filter(|(_, descending)| *descending)
                    .for_each(|(nodes, _)| nodes.reverse());
                if !nodes.iter().all(|nodes| {
                    !nodes.is_empty() && nodes.iter().all(|node| node.is_finite()) && nodes.is_sorted_by(|a, b| a < b)
                }) {
                    return Err("the grid's coordinates neither rise nor fall throughout".to_owned());
                }
                let extends = (0..3).filter(|&axis| nodes[axis].len() > 2).collect();
                (Shape::Grid(nodes, descending), extends)
            }
            Geometry::Cells { points, kinds, offsets, connectivity } => {
                let planes = [0, 1, 2].map(|axis| planes(&points, axis));
                let mesh = Mesh::new(points, &kinds, &offsets, &connectivity).map_err(|cause| cause.to_string())?;
                let extends = mesh.axes();
                (Shape::Mesh(Arc::new(mesh), planes), extends)
            }
        };
        let skipped = (0..given.len())
            .find(|axis| !extends.contains(axis))
            .filter(|_| extends.iter().any(|&axis| axis >= given.len()));
        match skipped {
            Some(axis) => Err(format!(
                "the mesh is flat along its axis {}, which `coordinates` calls {}; name all three axes",
                axis + 1,
                names[axis]
            )),
            None => Ok(Domain { names, shape }),
        }
    }

    /// The support of `count` values.
    fn place(&self, placement: Placement, count: usize, layout: &Layout) -> Place {
        let nodes = match &self.shape {
            Shape::Mesh(mesh, planes) => {
                let on =
                    OnMesh { mesh: Arc::clone(mesh), names: self.names.clone(), placement, count, planes: *planes };
                return Place::exact(Support::Mesh(on));
            }
            Shape::Grid(nodes, _) => nodes,
        };
        let axes = self.names.iter().zip(nodes).map(|(name, nodes)| match placement {
            Placement::Centres | Placement::Averages if nodes.len() > 1 => {
                axis_of_cells(name, nodes.clone(), layout.averages)
            }
            _ => axis(name, nodes.clone(), false),
        });
        let (axes, shifts) =
            axes.filter(|(axis, _)| axis.nodes.len() > 1 || layout.coordinates.contains(&axis.name)).unzip();
        Place { support: Arc::new(Support::grid(axes)), shifts }
    }

    /// An array's values in the order of their support.
    fn arrange(&self, values: Vec<f64>, on_cells: bool) -> Vec<f64> {
        let Shape::Grid(nodes, descending @ ([true, ..] | [_, true, _] | [.., true])) = &self.shape else {
            return values;
        };
        let shape = [2, 1, 0].map(|axis| (nodes[axis].len() - usize::from(on_cells)).max(1));
        let Ok(mut array) = ndarray::ArrayView3::from_shape(shape, &values) else { return values };
        (0..3).filter(|&axis| descending[axis]).for_each(|axis| array.invert_axis(ndarray::Axis(2 - axis)));
        array.iter().copied().collect()
    }
}

/// How many planes across `axis` hold all of `points`, if they are few.
fn planes(points: &[[f64; 3]], axis: usize) -> Option<usize> {
    // Single precision moves the points of one plane apart by less than this part of their coordinate.
    const THIN: f64 = 1e-6;
    let mut planes: Vec<f64> = Vec::new();
    for value in points.iter().map(|point| point[axis]) {
        if !planes.iter().any(|plane| (plane - value).abs() <= THIN * value.abs()) {
            planes.push(value);
        }
        if planes.len() > MOST_PLANES {
            return None;
        }
    }
    Some(planes.len())
}
