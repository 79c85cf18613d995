//! The results of one rung, in a file of their own.
//!
//! Every rung takes this form, whether it ran here, on a cluster or on an earlier day. So memory
//! holds a few slices at a time, and the three cases cannot come to differ.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use leafwise_util::{Error, ErrorKind, Result};

use super::cache::digest;
use super::index::{Entry, Extent, Index};
use crate::model::{ErrorMap, Outline, Role, Sampled, Support};

/// The results of a rung, finished or not.
#[derive(Debug)]
pub struct Rung {
    /// `None` if there are no entries.
    file: Option<Mutex<File>>,
    pub index: Index,
    /// Each support, while any field on it is in memory.
    supports: Vec<Mutex<Weak<Support>>>,
    /// Whether an earlier run computed it.
    pub cached: bool,
}

impl Rung {
    pub(super) fn new(file: File, index: Index) -> Rung {
        let supports = index.supports.iter().map(|_| Mutex::default()).collect();
        Rung { file: Some(Mutex::new(file)), index, supports, cached: false }
    }

    /// A rung that left no results.
    pub fn failed(cells: usize, failure: String) -> Rung {
        let mut index = Index::default();
        (index.cells, index.failure) = (cells, Some(failure));
        Rung { file: None, index, supports: Vec::new(), cached: false }
    }

    /// The rung in `path`, if that file is whole and was written for these `cells`.
    pub fn open(path: &Path, cells: usize) -> Option<Rung> {
        let mut file = File::open(path).ok()?;
        let (mut length, mut checksum, mut index) = ([0; 8], [0; 8], Vec::new());
        let end = file.seek(SeekFrom::End(-16)).ok()?;
        file.read_exact(&mut length).and_then(|()| file.read_exact(&mut checksum)).and_then(|()| file.rewind()).ok()?;
        if digest((&file).take(end + 8)).ok()?.digest() != u64::from_le_bytes(checksum) {
            return None;
        }
        let length = u64::from_le_bytes(length);
        file.seek(SeekFrom::Start(end.checked_sub(length)?)).ok()?;
        (&file).take(length).read_to_end(&mut index).ok()?;
        let index: Index = postcard::from_bytes(&index).ok()?;
        (index.cells == cells).then(|| Rung::new(file, index))
    }

    /// Its entry for the same quantity and slice as another rung's.
    pub fn find(&self, like: &Entry) -> Option<&Entry> {
        self.index.find(&like.name, like.slice, like.role)
    }

    /// Its fields on slices, in the order in which they were recorded.
    pub fn sliced(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.index.entries.iter().filter(|entry| entry.role == Role::Field && entry.slice.is_some())
    }

    /// The first of `slices` on which it has no field.
    pub fn missing(&self, slices: &[f64]) -> Option<f64> {
        slices.iter().copied().find(|&slice| !self.index.on(Some(slice)).any(|entry| entry.role == Role::Field))
    }

    pub fn outline(&self, entry: &Entry) -> &Outline {
        &self.index.supports[entry.support].0
    }

    /// The support of an entry that has no error of its own.
    pub fn support(&self, entry: &Entry) -> Result<Arc<Support>> {
        let mut held = self.supports[entry.support].lock().unwrap_or_else(PoisonError::into_inner);
        let support =
            held.upgrade().map_or_else(|| self.decode(self.index.supports[entry.support].1).map(Arc::new), Ok)?;
        *held = Arc::downgrade(&support);
        Ok(support)
    }

    /// The values of an entry that has no error of its own.
    pub fn values(&self, entry: &Entry) -> Result<Sampled<'static>> {
        let mut values = vec![0.0_f64; entry.data.1 / size_of::<f64>()];
        self.read(entry.data, bytemuck::cast_slice_mut(&mut values)).map_err(|cause| self.unreadable(cause))?;
        Sampled::new(self.support(entry)?, ndarray::Array1::from(values)).map_err(|cause| self.unreadable(cause))
    }

    /// Where the error of a field sits.
    pub fn map(&self, entry: &Entry) -> Result<Option<ErrorMap>> {
        self.decode(entry.data)
    }

    fn decode<T: serde::de::DeserializeOwned>(&self, extent: Extent) -> Result<T> {
        let mut bytes = vec![0; extent.1];
        self.read(extent, &mut bytes).map_err(|cause| self.unreadable(cause))?;
        postcard::from_bytes(&bytes).map_err(|cause| self.unreadable(cause))
    }

    fn read(&self, (start, _): Extent, bytes: &mut [u8]) -> io::Result<()> {
        let mut file =
            self.file.as_ref().ok_or(io::ErrorKind::NotFound)?.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(bytes)
    }

    fn unreadable(&self, cause: impl std::fmt::Display) -> Error {
        let cells = self.index.cells;
        Error::new(ErrorKind::System, format!("the results of the rung with {cells} cells cannot be read: {cause}"))
    }
}
