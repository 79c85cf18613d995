//! Fields from a file of named arrays: HDF5, NetCDF-4 or NumPy.

use leafwise_read::{ArrayInfo, Arrays};
use leafwise_util::Result;
use ndarray::{ArrayD, Axis};

use super::bare::{Gridder, Lookup};
use super::columns::Columns;
use super::layout::{Layout, Offer, beside, unread};
use super::piece::{Sink, Source};
use crate::external::tables::Extent;

/// The most components of a vector or a tensor.
const MOST_COMPONENTS: usize = 9;

/// Gives the fields of `arrays` to `sink`, and returns the names of those not read. `file` reads coordinates from a file.
pub fn read(
    arrays: &Arrays,
    source: &Source<'_>,
    layout: &Layout,
    file: Lookup<'_>,
    sink: Sink<'_>,
) -> Result<Vec<String>> {
    let info = |name: &str| {
        arrays.list().iter().find(|info| !info.name.is_empty() && info.name == name.trim_start_matches('/'))
    };
    let holder = |name: &'_ String| match layout.grid.extents.get(name) {
        Some(Extent::Named(other)) => info(other),
        Some(Extent::Range(_)) => None,
        None => info(name),
    };
    let holders: Vec<Option<&ArrayInfo>> = layout.coordinates.iter().map(holder).collect();
    let own_axes: Vec<&Extent> = layout.grid.of_fields.values().flat_map(|grid| grid.extents.values()).collect();
    let is_coordinate = |array: &ArrayInfo| {
        holders.contains(&Some(array))
            || own_axes.iter().any(|extent| matches!(extent, Extent::Named(name) if info(name) == Some(array)))
    };
    let offered: Vec<&ArrayInfo> = arrays.list().iter().filter(|array| !is_coordinate(array)).collect();
    // Coordinates with a value for each of a field's, as meshgrid makes them, are the columns of a table.
    let is_column = |array: &ArrayInfo| {
        holders.len() > 1 && holders.iter().all(|holder| holder.is_some_and(|holder| holder.shape == array.shape))
    };
    let offer = |array: &&ArrayInfo| {
        let components = if is_column(array) {
            Some(1)
        } else {
            components(&array.shape, layout.coordinates.len()).map(|(count, _)| count)
        };
        let misfit = components.is_none().then(|| format!("its shape {:?} does not fit `coordinates`", array.shape));
        Offer::of_array(&array.name, components.unwrap_or(1), array.floating, misfit)
    };
    let offers: Vec<Offer> = offered.iter().map(offer).collect();
    let left_out = arrays.left_out();
    let chosen = layout.choose(&offers, "an array").map_err(|cause| source.error(beside(cause, &left_out)))?;
    let flat = |name: &str| Ok(arrays.get(name)?.into_raw_vec_and_offset().0);

    if chosen.iter().all(|choice| is_column(offered[choice.offer])) {
        let coordinates = layout
            .coordinates
            .iter()
            .zip(holders.iter().flatten())
            .map(|(name, holder)| Ok((name.clone(), flat(&holder.name)?)));
        let fields = chosen.iter().map(|choice| Ok((choice.name.clone(), flat(&offered[choice.offer].name)?)));
        let columns = Columns {
            coordinates: coordinates.collect::<Result<_>>()?,
            fields: fields.collect::<Result<_>>()?,
            rows: None,
        };
        if columns.fields[0].1.is_empty() {
            return Err(source.error(format!("`{}` is empty", chosen[0].name)));
        }
        columns.emit(layout, &|row, cause| source.error(format!("at index {row}: {cause}")), sink)?;
    } else {
        let lookup = |name: &str| if info(name).is_some() { flat(name) } else { file(name) };
        let fields = chosen.iter().map(|choice| {
            Ok((choice.name.clone(), field(arrays, offered[choice.offer], choice.component, source, layout)?))
        });
        Gridder { source, layout, lookup: &lookup }.emit(fields.collect::<Result<_>>()?, sink)?;
    }
    Ok([unread(&offers, &chosen), left_out].concat())
}

/// The dimensions of an array that are left once enough of those with one value are dropped.
fn kept(shape: &[usize], coordinates: usize) -> Vec<usize> {
    let mut kept: Vec<usize> = (0..shape.len()).collect();
    while let Some(single) =
        kept.iter().position(|&dimension| shape[dimension] == 1).filter(|_| kept.len() > coordinates)
    {
        kept.remove(single);
    }
    kept
}

/// How many components an array has on a grid with this many `coordinates`, and along which dimension; `None` if it does not fit.
fn components(shape: &[usize], coordinates: usize) -> Option<(usize, Option<usize>)> {
    let kept = kept(shape, coordinates);
    if kept.len() == coordinates {
        return Some((1, None));
    }
    let ends = [*kept.last()?, kept[0]]
        .into_iter()
        .filter(|&dimension| kept.len() == coordinates + 1 && shape[dimension] <= MOST_COMPONENTS);
    ends.min_by_key(|&dimension| shape[dimension]).map(|dimension| (shape[dimension], Some(dimension)))
}

/// One component of an array, with its dimensions in the order of the coordinates.
fn field(
    arrays: &Arrays,
    info: &ArrayInfo,
    component: usize,
    source: &Source<'_>,
    layout: &Layout,
) -> Result<ArrayD<f64>> {
    let count = layout.coordinates.len();
    let (_, along) = components(&info.shape, count).ok_or_else(|| {
        source.error(format!("`{}` has the shape {:?}, and `coordinates` names {count} axes", info.name, info.shape))
    })?;
    let (mut array, mut kept) = (arrays.get(&info.name)?, kept(&info.shape, count));
    kept.retain(|&dimension| Some(dimension) != along);
    for dimension in (0..info.shape.len()).rev().filter(|dimension| !kept.contains(dimension)) {
        array = array.index_axis_move(Axis(dimension), if Some(dimension) == along { component } else { 0 });
    }
    // NetCDF names its dimensions, and knows their order better than the suite can.
    let named = |name: &String| kept.iter().position(|&dimension| info.dimensions.get(dimension) == Some(name));
    Ok(match layout.coordinates.iter().map(named).collect::<Option<Vec<usize>>>() {
        Some(order) => array.permuted_axes(order),
        None => array,
    })
}
