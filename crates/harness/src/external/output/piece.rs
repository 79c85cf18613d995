//! What reading an output takes, and what it gives.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use leafwise_util::format::printable;
use leafwise_util::{Error, Result};

use crate::measure::shift_of_values;
use crate::model::{Role, Sampled, Support, is_time};

/// One rung's output.
pub struct Source<'a> {
    pub path: &'a Path,
    pub cells: usize,
    /// A file that the output names is stale if it is older than this.
    pub since: Option<SystemTime>,
    /// The path of another file of the rung, from its name in the suite.
    pub beside: &'a dyn Fn(&str) -> PathBuf,
}

impl Source<'_> {
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::file(self.path, printable(&cause.to_string()))
    }
}

/// Where some fields lie in time.
#[derive(Clone, Debug, Default)]
pub struct When {
    /// The time, if the output has several.
    pub slice: Option<f64>,
    /// What has one value for all of them, and may be used in a formula.
    pub constants: Vec<(String, f64)>,
}

impl When {
    /// The same at this time, which is a slice if it is one of `several`.
    pub fn at(&self, time: f64, several: bool) -> When {
        When { slice: several.then_some(time), constants: [&self.constants[..], &[("t".to_owned(), time)]].concat() }
    }
}

/// One field at one time.
pub struct Piece {
    pub name: String,
    pub slice: Option<f64>,
    pub role: Role,
    pub field: Sampled<'static>,
    /// How far rounded coordinates leave the values in doubt.
    pub jitter: f64,
    constants: Vec<(String, f64)>,
}

/// Takes each piece as it is read, so that memory holds few.
pub type Sink<'a> = &'a mut dyn FnMut(Piece) -> Result<()>;

/// A support, with how far rounding may have moved each of its axes.
#[derive(Clone)]
pub struct Place {
    pub support: Arc<Support>,
    pub shifts: Vec<f64>,
}

impl Place {
    pub fn exact(support: Support) -> Place {
        Place { support: Arc::new(support), shifts: Vec::new() }
    }
}

impl Piece {
    pub fn new(name: &str, when: &When, place: &Place, values: Vec<f64>) -> Result<Piece> {
        let name = printable(name);
        let field = Sampled::new(Arc::clone(&place.support), ndarray::Array1::from(values));
        let field = field.map_err(|cause| Error::usage(format!("`{name}` {cause}")))?;
        let jitter = shift_of_values(&field, &place.shifts);
        Ok(Piece { name, slice: when.slice, role: Role::Field, field, jitter, constants: when.constants.clone() })
    }

    pub fn constant(&self, name: &str) -> Option<f64> {
        self.constants
            .iter()
            .find(|(known, _)| known == name || is_time(known) && is_time(name))
            .map(|&(_, value)| value)
    }
}
