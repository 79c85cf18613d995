//! What NetCDF-4 adds to HDF5: named dimensions, fill values and packed numbers.

use std::collections::HashMap;

use leafwise_util::format;
use rust_hdf5::{H5Dataset, H5File};

use super::values::{self, Number};

/// The names of a file's dimensions, by their numbers.
pub struct Dimensions(HashMap<u32, String>);

impl Dimensions {
    /// Those of `file`, if it is NetCDF. In any other file, an attribute `scale_factor` may mean anything.
    pub fn of(file: &H5File, datasets: &[(String, H5Dataset)]) -> Option<Dimensions> {
        let scales = datasets.iter().filter(|(_, dataset)| text(dataset, "CLASS") == "DIMENSION_SCALE");
        let numbered = scales.filter_map(|(name, scale)| {
            Some((*numbers(scale, "_Netcdf4Dimid").first()?, format::printable(&variable_name(name))))
        });
        let names: HashMap<_, _> = numbered.collect();
        let marked = ["_NCProperties", "_nc3_strict"].iter().any(|mark| file.attr(mark).is_ok());
        (marked || !names.is_empty()).then_some(Dimensions(names))
    }

    /// The name of each axis of `variable`, if the file gives them all.
    pub fn names(&self, variable: &H5Dataset) -> Option<Vec<String>> {
        let mut axes = numbers(variable, "_Netcdf4Coordinates");
        if axes.is_empty() && text(variable, "CLASS") == "DIMENSION_SCALE" {
            axes = numbers(variable, "_Netcdf4Dimid");
        }
        (axes.len() == variable.ndims().ok()?).then(|| axes.iter().map(|axis| self.0.get(axis).cloned()).collect())?
    }
}

/// The name by which users know a dataset. NetCDF renames a variable that has a dimension's name and is not its axis.
pub fn variable_name(dataset: &str) -> String {
    dataset.trim_start_matches('/').replace("_nc4_non_coord_", "")
}

/// Whether `dataset` only stands for a dimension. Its values would read as zeros.
pub fn is_bare_dimension(dataset: &H5Dataset) -> bool {
    text(dataset, "NAME").starts_with("This is a netCDF dimension but not a netCDF variable")
}

/// Whether the numbers of `variable` stand for others.
pub fn is_packed(variable: &H5Dataset) -> bool {
    ["scale_factor", "add_offset"].iter().any(|name| variable.attr(name).is_ok())
}

/// Turns the stored `values` of `variable` into those that they stand for.
pub fn unpack(variable: &H5Dataset, values: &mut [f64]) -> Result<(), String> {
    let absent = absent_values(variable)?;
    let (scale, offset) = (single(variable, "scale_factor")?, single(variable, "add_offset")?);
    let is_unsigned = Number::of(variable)? == Number::Signed && text(variable, "_Unsigned") == "true";
    for value in values {
        if absent.contains(value) {
            *value = f64::NAN;
        }
        if is_unsigned && *value < 0.0 {
            *value += 256_f64.powi(variable.element_size() as i32);
        }
        *value *= scale.unwrap_or(1.0);
        *value = offset.map_or(*value, |offset| *value + offset);
    }
    Ok(())
}

/// The stored values that mean "no value".
fn absent_values(variable: &H5Dataset) -> Result<Vec<f64>, String> {
    let mut absent = values::attribute(variable, "_FillValue")?;
    if absent.is_empty() {
        absent.extend(default_fill(Number::of(variable)?, variable.element_size()));
    }
    absent.extend(values::attribute(variable, "missing_value")?);
    Ok(absent)
}

/// What NetCDF puts where nothing was written. Every value of a single byte counts as data.
fn default_fill(number: Number, size: usize) -> Option<f64> {
    match (number, size) {
        (_, 1) => None,
        (Number::Float, _) => Some(9.969_209_968_386_869e36),
        (Number::Signed, _) => Some(1.0 - 256_f64.powi(size as i32) / 2.0),
        (Number::Unsigned, _) => Some(256_f64.powi(size as i32) - 1.0),
    }
}

fn single(variable: &H5Dataset, name: &str) -> Result<Option<f64>, String> {
    match values::attribute(variable, name)?[..] {
        [] => Ok(None),
        [value] => Ok(Some(value)),
        _ => Err(format!("attribute `{name}` is more than one number")),
    }
}

/// The whole numbers in an attribute, if it has any.
fn numbers(dataset: &H5Dataset, name: &str) -> Vec<u32> {
    dataset.attr(name).and_then(|attribute| attribute.read_numeric_as()).unwrap_or_default()
}

/// The text in an attribute, if it has any.
fn text(dataset: &H5Dataset, name: &str) -> String {
    dataset.attr(name).and_then(|attribute| attribute.read_string()).unwrap_or_default()
}
