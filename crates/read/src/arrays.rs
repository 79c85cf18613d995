//! Files of named arrays, which are decoded only when asked for.

use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result, format};
use ndarray::ArrayD;

use crate::budget::Budget;
use crate::guard::guarded;
use crate::wording::{holdings, quote};

/// What is known of an array without decoding it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArrayInfo {
    /// Its path in the file, without a leading `/`. The array of a `.npy` has the empty name.
    pub name: String,
    /// Its length along each axis; the last runs fastest.
    pub shape: Vec<usize>,
    /// NetCDF's names for its axes, or nothing. An array of that name, if there is one, holds the coordinates.
    pub dimensions: Vec<String>,
    /// Whether it holds floating-point numbers, or integers that stand for them.
    pub floating: bool,
}

/// How one format decodes its arrays.
pub(crate) trait Decoder: std::fmt::Debug + Send + Sync {
    /// The values of the array that is listed at `index`, last axis fastest; or the cause of a refusal.
    fn decode(&self, path: &Path, index: usize, budget: &mut Budget) -> std::result::Result<Vec<f64>, String>;
}

/// The numeric arrays of a file. The file must stay in place until they have been read.
#[derive(Debug)]
pub struct Arrays {
    pub(crate) path: PathBuf,
    pub(crate) list: Vec<ArrayInfo>,
    /// The name of each thing that is no numeric array, with the reason.
    pub(crate) others: Vec<(String, String)>,
    pub(crate) decoder: Box<dyn Decoder>,
}

impl Arrays {
    /// The numeric arrays.
    pub fn list(&self) -> &[ArrayInfo] {
        &self.list
    }

    /// What else the file holds, each as "name (why it is no array of numbers)".
    pub fn left_out(&self) -> Vec<String> {
        self.others.iter().map(|(name, reason)| format!("{name} ({})", format::printable(reason))).collect()
    }

    /// The array `name`, in standard layout. A leading `/` is optional.
    ///
    /// NetCDF's `scale_factor` and `add_offset` are applied, and its fill values are NaN.
    pub fn get(&self, name: &str) -> Result<ArrayD<f64>> {
        let name = name.strip_prefix('/').unwrap_or(name);
        let index = self.list.iter().position(|array| array.name == name).ok_or_else(|| self.absent(name))?;
        let size = self.path.metadata().map_err(|cause| Error::read(&self.path, cause))?.len();
        let decode = || {
            let values = self.decoder.decode(&self.path, index, &mut Budget::for_file(size))?;
            ArrayD::from_shape_vec(self.list[index].shape.clone(), values)
                .map_err(|_| "its values do not fill its shape".to_owned())
        };
        guarded(decode).map_err(|cause| self.error(name, &cause))
    }

    /// The arrays, unless there is none.
    pub(crate) fn unless_empty(self) -> Result<Arrays> {
        match &self.others[..] {
            _ if !self.list.is_empty() => Ok(self),
            [(name, reason)] => Err(self.error(name, reason)),
            others => {
                let holdings = holdings(others.iter().map(|(name, _)| name));
                Err(Error::file(&self.path, format!("there is no array of numbers in this file{holdings}")))
            }
        }
    }

    fn absent(&self, name: &str) -> Error {
        if let Some((_, reason)) = self.others.iter().find(|(other, _)| other == name) {
            return self.error(name, reason);
        }
        let holdings = match &self.list[..] {
            [only] if only.name.is_empty() => "; it holds one array, which has no name".to_owned(),
            list => holdings(list.iter().map(|array| &array.name)),
        };
        Error::file(&self.path, format!("the file has no array {}{holdings}", quote(name)))
    }

    fn error(&self, name: &str, cause: &str) -> Error {
        let array = if name.is_empty() { "its array".to_owned() } else { format!("array {}", quote(name)) };
        Error::file(&self.path, format!("{array}: {}", format::printable(cause)))
    }
}
