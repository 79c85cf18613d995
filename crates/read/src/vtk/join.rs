//! Joining pieces into one dataset.

use std::collections::HashMap;

use super::{grid, tiles};
use crate::budget::Budget;
use crate::dataset::{DataArray, Dataset, Geometry, Location};
use crate::wording::quote;

/// All `pieces` as one. It is rectilinear if they tile a rectilinear grid.
pub fn join(mut pieces: Vec<Dataset>, budget: &mut Budget) -> Result<Dataset, String> {
    // A process that owns no cells writes an empty piece, often without the arrays.
    pieces.retain(|piece| piece.geometry.count(Location::Points) > 0);
    let Some((first, rest)) = pieces.split_first_mut() else { return Err("there are no points".to_owned()) };
    if rest.is_empty() {
        return Ok(pieces.swap_remove(0));
    }
    for piece in rest {
        align(&mut piece.arrays, &first.arrays)?;
        first.left_out.append(&mut piece.left_out);
    }
    if let Some(tiled) = tiles::join(&pieces, &mut budget.clone())? {
        return Ok(tiled);
    }
    let mut whole = pieces.remove(0);
    whole.geometry = grid::as_cells(whole.geometry, budget)?;
    for piece in pieces {
        append_mesh(&mut whole.geometry, grid::as_cells(piece.geometry, budget)?, budget)?;
        for (array, more) in whole.arrays.iter_mut().zip(piece.arrays) {
            budget.extend(&mut array.values, more.values.into_iter())?;
        }
    }
    Ok(whole)
}

/// Puts `arrays` in the order of `model`, if they are the same arrays.
fn align(arrays: &mut [DataArray], model: &[DataArray]) -> Result<(), String> {
    let key = |array: &DataArray| (array.name.clone(), array.location, array.components);
    let places = |arrays: &[DataArray]| arrays.iter().map(key).zip(0..).collect::<HashMap<_, usize>>();
    let (own, wanted) = (places(arrays), places(model));
    let is_shared = |array: &&DataArray| own.contains_key(&key(array)) && wanted.contains_key(&key(array));
    if let Some(odd) = model.iter().chain(arrays.iter()).find(|array| !is_shared(array)) {
        return Err(format!("array {} is not the same in every piece, or is missing from one", quote(&odd.name)));
    }
    arrays.sort_by_cached_key(|array| wanted[&key(array)]);
    Ok(())
}

/// Appends one mesh of cells to another.
fn append_mesh(whole: &mut Geometry, piece: Geometry, budget: &mut Budget) -> Result<(), String> {
    if let Geometry::Cells { points, kinds, offsets, connectivity } = whole
        && let Geometry::Cells { points: new_points, kinds: new_kinds, offsets: ends, connectivity: corners } = piece
    {
        let (first_point, first_corner) = (points.len(), connectivity.len());
        budget.extend(points, new_points.into_iter())?;
        budget.extend(kinds, new_kinds.into_iter())?;
        budget.extend(offsets, ends.into_iter().skip(1).map(|end| first_corner + end))?;
        budget.extend(connectivity, corners.into_iter().map(|point| first_point + point))?;
    }
    Ok(())
}
