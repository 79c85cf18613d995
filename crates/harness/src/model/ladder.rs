//! Rungs, slices and references.

use leafwise_util::format::{list, short};
use serde::{Deserialize, Serialize};

/// What errors are measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reference {
    /// The exact solution, which the solver must supply.
    Exact,
    /// The next finer rung.
    Richardson,
}

impl Reference {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Reference::Exact => "exact",
            Reference::Richardson => "richardson",
        }
    }
}

/// What sets one rung apart from the others.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Parameters {
    /// Orders and names the rungs.
    pub cells: usize,
    /// Each parameter's name and text, `cells` among them.
    pub named: Vec<(String, String)>,
}

impl Parameters {
    pub fn new(cells: usize) -> Parameters {
        Parameters { cells, named: vec![("cells".to_owned(), cells.to_string())] }
    }
}

/// What reports call the slices of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slicing {
    /// The coordinate that is constant on a slice.
    pub coordinate: &'static str,
    /// The word for one slice.
    pub one: &'static str,
    /// The word for several.
    pub many: &'static str,
}

impl Slicing {
    /// Slices with these names.
    pub const fn new(coordinate: &'static str, one: &'static str, many: &'static str) -> Slicing {
        Slicing { coordinate, one, many }
    }

    /// Such as " at t = 1", or nothing.
    pub(crate) fn at(&self, slice: Option<f64>) -> String {
        slice.map(|slice| format!(" at {} = {}", self.coordinate, short(slice))).unwrap_or_default()
    }
}

impl Default for Slicing {
    /// The coordinate has the name of its column in goldens and tables.
    fn default() -> Slicing {
        Slicing::new("z", "slice", "slices")
    }
}

/// The names of a coordinate that is time.
pub const TIMES: [&str; 2] = ["t", "time"];

pub fn is_time(name: &str) -> bool {
    TIMES.iter().any(|time| time.eq_ignore_ascii_case(name))
}

/// Whether two slices differ by round-off at most.
pub fn same_slice(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-10 * a.abs().max(b.abs())
}

/// Whether two slices agree as far as single precision, or a number in a suite, can be expected to.
pub fn same_to_six_digits(a: f64, b: f64) -> bool {
    (a - b).abs() <= 5e-6 * a.abs().max(b.abs())
}

/// The first few of `items`, separated by commas, and how many more there are.
pub fn some<T: ToString>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = list(items.by_ref().take(most));
    match items.count() {
        0 => shown,
        more => format!("{shown}, and {more} more"),
    }
}
