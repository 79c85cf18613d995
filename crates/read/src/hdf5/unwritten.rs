//! Storage that a dataset never got. HDF5 reads it as zeros, which no solver computed.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rust_hdf5::{FillTime, FillValue, H5Dataset, StorageLayout};

use super::values::{lengths, shape, unreadable};

/// Refuses the `values` of `dataset` if some were never written, unless its writer chose a value to stand for those.
pub fn refuse(dataset: &H5Dataset, values: &[f64], path: &Path) -> Result<(), String> {
    let has_fill = matches!(dataset.fill_value().map_err(unreadable)?, FillValue::UserDefined(_));
    if values.is_empty() || has_fill && dataset.fill_time().map_err(unreadable)? != FillTime::Never {
        return Ok(());
    }
    if let Some(chunk) = dataset.chunk_dims() {
        let along = |(length, chunk): (usize, usize)| length.div_ceil(chunk.max(1));
        let chunks: Vec<usize> = shape(dataset)?.into_iter().zip(lengths(chunk)).map(along).collect();
        for place in ndarray::indices(chunks) {
            let place: Vec<u64> = ndarray::Dimension::slice(&place).iter().map(|&index| index as u64).collect();
            dataset.read_chunk_raw_at(&place).map_err(unreadable)?;
        }
    } else if dataset.storage_layout().map_err(unreadable)? == StorageLayout::Contiguous
        && values.iter().all(|&value| value == 0.0)
        && has_block_without_address(path, values.len() * dataset.element_size()).map_err(|cause| cause.to_string())?
    {
        return Err("it is all zeros, and a dataset of its size was created but never written".to_owned());
    }
    Ok(())
}

/// Whether the file lays out a block of so many `bytes` at no address. The crate does not give a block's address.
fn has_block_without_address(path: &Path, bytes: usize) -> io::Result<bool> {
    const CONTIGUOUS: u8 = 1;
    let message = [&[CONTIGUOUS][..], &u64::MAX.to_le_bytes(), &(bytes as u64).to_le_bytes()].concat();
    let (file, mut window) = (File::open(path)?, Vec::new());
    while (&file).take(1 << 20).read_to_end(&mut window)? > 0 {
        if memchr::memmem::find(&window, &message).is_some() {
            return Ok(true);
        }
        window.drain(..window.len().saturating_sub(message.len()));
    }
    Ok(false)
}
