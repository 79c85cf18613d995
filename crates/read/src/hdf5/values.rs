//! The numbers in a dataset or an attribute.

use rust_hdf5::format::messages::filter as filters;
use rust_hdf5::{DatatypeMessage, H5Dataset, Hdf5Error, StorageLayout};

use crate::budget::{Budget, product};
use crate::wording::quote;

/// The kind of a stored number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed,
    Unsigned,
    Float,
}

impl Number {
    /// The kind of number in `dataset`, or why it holds none.
    pub fn of(dataset: &H5Dataset) -> Result<Number, String> {
        if dataset.is_null() {
            return Err("it holds no values".to_owned());
        }
        Number::of_type(&dataset.datatype().map_err(unreadable)?)
    }

    fn of_type(datatype: &DatatypeMessage) -> Result<Number, String> {
        match datatype {
            DatatypeMessage::FixedPoint { signed: true, .. } => Ok(Number::Signed),
            DatatypeMessage::FixedPoint { signed: false, .. } => Ok(Number::Unsigned),
            DatatypeMessage::FloatingPoint { .. } => Ok(Number::Float),
            other => Err(format!("its type {} is not an integer or a float", quote(other.to_string()))),
        }
    }
}

/// The length of `dataset` along each axis.
pub fn shape(dataset: &H5Dataset) -> Result<Vec<usize>, String> {
    dataset.shape().map(lengths).map_err(unreadable)
}

/// Stored lengths, as they can be counted here.
pub fn lengths(stored: Vec<u64>) -> Vec<usize> {
    stored.into_iter().map(|length| usize::try_from(length).unwrap_or(usize::MAX)).collect()
}

/// The values of `dataset` as they are stored, last axis fastest.
pub fn read(dataset: &H5Dataset, budget: &mut Budget) -> Result<Vec<f64>, String> {
    refuse_storage(dataset)?;
    // The crate holds the stored bytes, the converted numbers and a chunk or two at once.
    let (count, size) = (product(shape(dataset)?), dataset.element_size());
    let chunk = dataset.chunk_dims().map_or(0, |chunk| product(lengths(chunk)));
    for bytes in [[count, size], [count, size_of::<f64>()], [chunk, size.saturating_mul(2)]] {
        budget.spend(product(bytes) as u64)?;
    }
    let values = match Number::of(dataset)? {
        Number::Signed => dataset.read_numeric_as().map(from_signed),
        Number::Unsigned => dataset.read_numeric_as().map(from_unsigned),
        Number::Float => dataset.read_numeric_as(),
    };
    values.map_err(unreadable)
}

/// The numbers in an attribute of `dataset`. One that is absent has none.
pub fn attribute(dataset: &H5Dataset, name: &str) -> Result<Vec<f64>, String> {
    if !dataset.attr_names().map_err(unreadable)?.iter().any(|known| known == name) {
        return Ok(Vec::new());
    }
    let read = || {
        let attribute = dataset.attr(name).map_err(unreadable)?;
        let values = match Number::of_type(&attribute.datatype().map_err(unreadable)?)? {
            Number::Signed => attribute.read_numeric_as().map(from_signed),
            Number::Unsigned => attribute.read_numeric_as().map(from_unsigned),
            Number::Float => attribute.read_numeric_as(),
        };
        values.map_err(unreadable)
    };
    read().map_err(|cause| format!("attribute `{name}`: {cause}"))
}

/// The cause of a refusal for one of the crate's errors.
pub fn unreadable(cause: Hdf5Error) -> String {
    format!("it cannot be read: {cause}")
}

fn from_signed(values: Vec<i64>) -> Vec<f64> {
    values.into_iter().map(|value| value as f64).collect()
}

fn from_unsigned(values: Vec<u64>) -> Vec<f64> {
    values.into_iter().map(|value| value as f64).collect()
}

/// Refuses filters that are not checked against HDF5's own, and values in other files, which read as zeros if absent.
fn refuse_storage(dataset: &H5Dataset) -> Result<(), String> {
    let is_virtual = dataset.storage_layout().map_err(unreadable)? == StorageLayout::Virtual;
    if is_virtual || !dataset.external_files().map_err(unreadable)?.is_empty() {
        return Err("its values are virtual or in other files, which are not read".to_owned());
    }
    for filter in dataset.filters().map_err(unreadable)? {
        let name = match filter.id {
            filters::FILTER_DEFLATE | filters::FILTER_SHUFFLE | filters::FILTER_FLETCHER32 => continue,
            filters::FILTER_SZIP => "SZIP",
            filters::FILTER_NBIT => "N-bit",
            filters::FILTER_SCALEOFFSET => "scale-offset",
            filters::FILTER_BZIP2 => "bzip2",
            filters::FILTER_LZF => "LZF",
            filters::FILTER_BLOSC | filters::FILTER_BLOSC2 => "Blosc",
            filters::FILTER_LZ4 => "LZ4",
            filters::FILTER_ZFP => "ZFP",
            filters::FILTER_ZSTD => "Zstandard",
            other => &format!("filter {other}"),
        };
        return Err(format!("it is compressed with {name}, which is not read; use gzip, as `h5repack -f GZIP=1` does"));
    }
    Ok(())
}
