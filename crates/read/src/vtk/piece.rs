//! One piece of a file, made into a sound dataset.

use std::collections::HashMap;

use super::ghosts;
use crate::budget::Budget;
use crate::dataset::{DataArray, Dataset, Location};
use crate::wording::quote;

/// Whether an array of the whole dataset holds its time: VTK's name for that, or VisIt's.
pub fn is_time(name: &str) -> bool {
    name == "TimeValue" || name.eq_ignore_ascii_case("time")
}

/// Why an array is left out.
pub const NO_NUMBERS: &str = "text, bits or colours";
pub const NO_PLACE: &str = "on neither points nor cells";

/// The `dataset`, once its arrays are known to fit its geometry, without its ghost cells.
pub fn assemble(dataset: Dataset, budget: &mut Budget) -> Result<Dataset, String> {
    for array in &dataset.arrays {
        let count = dataset.geometry.count(array.location);
        if array.components == 0 || array.values.len() != count.saturating_mul(array.components) {
            let (found, components, things) = (array.values.len(), array.components, plural(array.location));
            return Err(format!(
                "array {} has {found} numbers for {count} {things} of {components}",
                quote(&array.name)
            ));
        }
    }
    ghosts::drop(Dataset { arrays: without_repeats(dataset.arrays)?, ..dataset }, budget)
}

/// `arrays`, each once. Two that differ and have one name could not be told apart.
fn without_repeats(arrays: Vec<DataArray>) -> Result<Vec<DataArray>, String> {
    let mut distinct: Vec<DataArray> = Vec::new();
    let mut places = HashMap::new();
    for array in arrays {
        let place = *places.entry((array.name.clone(), array.location)).or_insert(distinct.len());
        match distinct.get(place) {
            None => distinct.push(array),
            Some(earlier) if *earlier == array => {}
            Some(_) => {
                return Err(format!("two arrays on the {} are named {}", plural(array.location), quote(&array.name)));
            }
        }
    }
    Ok(distinct)
}

fn plural(location: Location) -> &'static str {
    match location {
        Location::Points => "points",
        Location::Cells => "cells",
    }
}
