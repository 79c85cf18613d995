//! Joining rectilinear pieces that tile one grid.

use super::grid;
use crate::budget::{Budget, product};
use crate::dataset::{DataArray, Dataset, Geometry, Location, grid_count, grid_shape};

/// Where a piece lies in the whole grid.
struct Tile {
    start: [usize; 3],
    nodes: [usize; 3],
}

/// The one grid that `pieces` cover, unless they leave a hole, do not line up, or disagree where they meet.
///
/// There is at least one piece, and all have the same arrays in the same order.
pub fn join(pieces: &[Dataset], budget: &mut Budget) -> Result<Option<Dataset>, String> {
    let grids = pieces.iter().map(|piece| match &piece.geometry {
        Geometry::Rectilinear(axes) => Some(axes),
        Geometry::Cells { .. } => None,
    });
    let Some(grids) = grids.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let axes = [union(&grids, 0, budget)?, union(&grids, 1, budget)?, union(&grids, 2, budget)?];
    let whole = axes.each_ref().map(Vec::len);
    let Some(tiles) = grids.iter().map(|grid| Tile::locate(grid, &axes)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    if !covers(&tiles, whole, budget)? {
        return Ok(None);
    }
    let mut arrays = Vec::new();
    for index in 0..pieces[0].arrays.len() {
        let parts: Vec<_> = pieces.iter().map(|piece| &piece.arrays[index]).collect();
        let Some(array) = paste(&parts, &tiles, whole, budget)? else { return Ok(None) };
        arrays.push(array);
    }
    let (time, left_out) = (pieces[0].time, pieces[0].left_out.clone());
    Ok(Some(Dataset { geometry: Geometry::Rectilinear(axes), arrays, time, left_out }))
}

/// Every node that a grid has along `axis`, in the direction of the first grid.
fn union(grids: &[&[Vec<f64>; 3]], axis: usize, budget: &mut Budget) -> Result<Vec<f64>, String> {
    let mut nodes = Vec::new();
    for grid in grids {
        budget.extend(&mut nodes, grid[axis].iter().copied())?;
    }
    nodes.sort_unstable_by(f64::total_cmp);
    nodes.dedup();
    if grids[0][axis].first() > grids[0][axis].last() {
        nodes.reverse();
    }
    Ok(nodes)
}

impl Tile {
    /// The place of `grid`, if its cells are cells of `whole`.
    fn locate(grid: &[Vec<f64>; 3], whole: &[Vec<f64>; 3]) -> Option<Tile> {
        let start = |axis: usize| {
            let (part, all) = (&grid[axis], &whole[axis]);
            let first = part.first()?;
            let ascends = all.first() < all.last();
            let start = all.partition_point(|node| if ascends { node < first } else { node > first });
            (all[start..].starts_with(part) && (part.len() > 1 || all.len() == 1)).then_some(start)
        };
        Some(Tile { start: [start(0)?, start(1)?, start(2)?], nodes: grid.each_ref().map(Vec::len) })
    }

    /// The places of its points or cells among those of a grid with `whole` nodes.
    fn places(&self, whole: [usize; 3], location: Location) -> impl Iterator<Item = usize> {
        grid::block(grid_shape(whole, location), self.start, grid_shape(self.nodes, location))
    }
}

/// Whether every cell of a grid with `whole` nodes is in a tile.
fn covers(tiles: &[Tile], whole: [usize; 3], budget: &mut Budget) -> Result<bool, String> {
    let cells = grid_count(whole, Location::Cells);
    let offered = tiles.iter().map(|tile| grid_count(tile.nodes, Location::Cells)).fold(0, usize::saturating_add);
    if offered < cells {
        return Ok(false);
    }
    // Charging for all that is offered also bounds the time that overlapping tiles take.
    budget.clone().spend(offered as u64)?;
    let mut covered = budget.collect(cells, std::iter::repeat(false))?;
    tiles.iter().flat_map(|tile| tile.places(whole, Location::Cells)).for_each(|cell| covered[cell] = true);
    Ok(!covered.contains(&false))
}

/// One array from its `parts`, unless two of them disagree.
fn paste(
    parts: &[&DataArray],
    tiles: &[Tile],
    whole: [usize; 3],
    budget: &mut Budget,
) -> Result<Option<DataArray>, String> {
    let &DataArray { ref name, location, components, floating, .. } = parts[0];
    let count = grid_count(whole, location);
    let mut values = budget.collect(product([count, components]), std::iter::repeat(0.0))?;
    let mut written = budget.clone().collect(count, std::iter::repeat(false))?;
    let agree = |(old, new): (&f64, &f64)| old == new || old.is_nan() && new.is_nan();
    for (part, tile) in parts.iter().zip(tiles) {
        for (place, new) in tile.places(whole, location).zip(part.values.chunks(components)) {
            let old = &mut values[place * components..][..components];
            if std::mem::replace(&mut written[place], true) && !old.iter().zip(new).all(agree) {
                return Ok(None);
            }
            old.copy_from_slice(new);
        }
    }
    Ok(Some(DataArray { name: name.clone(), location, components, values, floating }))
}
