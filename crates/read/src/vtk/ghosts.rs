//! Dropping ghost cells, which another piece owns or which are blanked.

use super::grid;
use crate::budget::{Budget, product};
use crate::dataset::{DataArray, Dataset, Geometry, Location, grid_shape};

/// The array of flags, and the array of levels that came before it.
const FLAGS: &str = "vtkGhostType";
const LEVELS: &str = "vtkGhostLevels";

/// The flags of a cell that is a duplicate, is covered by finer ones, or is hidden.
const GHOST_CELL: u8 = 1 | 8 | 32;
const HIDDEN_POINT: u8 = 2;

/// `dataset` without its ghost cells, the points that only they have, and the arrays that mark them.
pub fn drop(mut dataset: Dataset, budget: &mut Budget) -> Result<Dataset, String> {
    let marks: Vec<DataArray> =
        dataset.arrays.extract_if(.., |array| [FLAGS, LEVELS].contains(&&*array.name)).collect();
    let ghosts = marked(&marks, Location::Cells, budget)?;
    let hidden = marked(&marks, Location::Points, budget)?;
    if !ghosts.contains(&true) && !hidden.contains(&true) {
        return Ok(dataset);
    }
    dataset.left_out.insert("some cells (the file marks them as ghosts, or as hidden)".to_owned());
    if let Geometry::Rectilinear(axes) = &mut dataset.geometry
        && !hidden.contains(&true)
        && let Some((start, cells)) = live_block(axes.each_ref().map(Vec::len), &ghosts)
    {
        crop(axes, &mut dataset.arrays, start, cells);
        return Ok(dataset);
    }
    dataset.geometry = grid::as_cells(dataset.geometry, budget)?;
    drop_from_mesh(&mut dataset, &ghosts, &hidden, budget)?;
    Ok(dataset)
}

/// For each cell whether it is a ghost, or for each point whether it is hidden; nothing if no array says.
fn marked(marks: &[DataArray], location: Location, budget: &mut Budget) -> Result<Vec<bool>, String> {
    let Some(array) = marks.iter().find(|array| array.location == location) else { return Ok(Vec::new()) };
    if array.components != 1 {
        return Err(format!("array `{}` has more than one component", array.name));
    }
    let mask = match (location, array.name == FLAGS) {
        (Location::Cells, true) => GHOST_CELL,
        (Location::Cells, false) => u8::MAX,
        (Location::Points, true) => HIDDEN_POINT,
        (Location::Points, false) => 0,
    };
    budget.collect(array.values.len(), array.values.iter().map(|&value| value as u8 & mask != 0))
}

/// The first cell and the shape of the cells of a grid that are no `ghosts`, if they form a block.
fn live_block(nodes: [usize; 3], ghosts: &[bool]) -> Option<([usize; 3], [usize; 3])> {
    let (mut low, mut high, mut live) = ([usize::MAX; 3], [0; 3], 0);
    for (cell, _) in grid::indices(grid_shape(nodes, Location::Cells)).zip(ghosts).filter(|(_, ghost)| !**ghost) {
        low = [0, 1, 2].map(|axis| low[axis].min(cell[axis]));
        high = [0, 1, 2].map(|axis| high[axis].max(cell[axis]));
        live += 1;
    }
    let shape = [0, 1, 2].map(|axis| high[axis].saturating_sub(low[axis]) + 1);
    (product(shape) == live).then_some((low, shape))
}

/// Keeps the block of so many `cells` that begins at `start`.
fn crop(axes: &mut [Vec<f64>; 3], arrays: &mut [DataArray], start: [usize; 3], cells: [usize; 3]) {
    let whole = axes.each_ref().map(Vec::len);
    let nodes = [0, 1, 2].map(|axis| whole[axis].min(cells[axis] + 1));
    for array in arrays {
        keep(array, grid::block(grid_shape(whole, array.location), start, grid_shape(nodes, array.location)));
    }
    for (axis, coordinates) in axes.iter_mut().enumerate() {
        coordinates.drain(..start[axis]);
        coordinates.truncate(nodes[axis]);
    }
}

fn drop_from_mesh(dataset: &mut Dataset, ghosts: &[bool], hidden: &[bool], budget: &mut Budget) -> Result<(), String> {
    let Geometry::Cells { points, kinds, offsets, connectivity } = &dataset.geometry else { return Ok(()) };
    let corners = |cell: usize| &connectivity[offsets[cell]..offsets[cell + 1]];
    let is_hidden = |point: &usize| hidden.get(*point) == Some(&true);
    let is_live = |cell: &usize| ghosts.get(*cell) != Some(&true) && !corners(*cell).iter().any(is_hidden);
    let live_cells = budget.collect(kinds.len(), (0..kinds.len()).filter(is_live))?;

    // A point that no cell has at all stays: the data may be scattered points.
    let mut stays = budget.collect(points.len(), (0..).map(|point| !is_hidden(&point)))?;
    connectivity.iter().for_each(|&point| stays[point] = false);
    live_cells.iter().flat_map(|&cell| corners(cell)).for_each(|&point| stays[point] = true);
    let live_points = budget.collect(points.len(), (0..points.len()).filter(|&point| stays[point]))?;
    let mut renumbered = budget.collect(points.len(), std::iter::repeat(0))?;
    live_points.iter().enumerate().for_each(|(new, &old)| renumbered[old] = new);

    let mut new_offsets = budget.vec(live_cells.len() + 1)?;
    let mut new_connectivity = budget.vec(connectivity.len())?;
    new_offsets.push(0);
    for &cell in &live_cells {
        new_connectivity.extend(corners(cell).iter().map(|&point| renumbered[point]));
        new_offsets.push(new_connectivity.len());
    }
    dataset.geometry = Geometry::Cells {
        points: budget.collect(live_points.len(), live_points.iter().map(|&point| points[point]))?,
        kinds: budget.collect(live_cells.len(), live_cells.iter().map(|&cell| kinds[cell]))?,
        offsets: new_offsets,
        connectivity: new_connectivity,
    };
    for array in &mut dataset.arrays {
        let live = if array.location == Location::Points { &live_points } else { &live_cells };
        keep(array, live.iter().copied());
    }
    Ok(())
}

/// Keeps the values of `array` at `places`, which ascend.
fn keep(array: &mut DataArray, places: impl Iterator<Item = usize>) {
    let mut length = 0;
    for place in places {
        array.values.copy_within(place * array.components..(place + 1) * array.components, length);
        length += array.components;
    }
    array.values.truncate(length);
}
