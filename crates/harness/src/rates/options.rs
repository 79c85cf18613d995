//! What a caller can say about a table.

use leafwise_util::{Error, Result};

use crate::judge::{Band, Expected, Method};

/// How to read and gate a table. The default is a table of values, without a gate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RatesOptions {
    /// Whether it holds errors or values. If that is not said, a column whose name suggests errors is refused.
    pub errors: Option<bool>,
    /// Where h comes from.
    pub grid: RatesGrid,
    /// The number of dimensions that a count of cells is over, if that is not one.
    pub dimensions: Option<u32>,
    /// The columns that are quantities; if none, all that are nothing else.
    pub columns: Vec<String>,
    /// The names of the columns, for a table without a header.
    pub names: Option<Vec<String>>,
    /// Whether the table has a row for each variable and a column for each grid.
    pub transpose: bool,
    /// The column that tells several ladders apart.
    pub group: Option<String>,
    /// The errors are differences from the run with this value in the grid's column.
    pub against_finest: Option<String>,
    /// The error at which round-off begins.
    pub floor: Option<f64>,
    /// The order to gate on.
    pub order: Option<f64>,
    /// The orders of single quantities or groups, by name.
    pub orders: Vec<(String, f64)>,
    /// How far the observed order may be from it, if that is not 0.1.
    pub tolerance: Option<f64>,
    /// Whether a higher order passes.
    pub allow_higher: bool,
    /// What of the errors must show the order.
    pub method: Method,
}

/// Where a table's h comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum RatesGrid {
    /// The column whose name says so.
    #[default]
    Found,
    /// This column of spacings.
    Spacing(String),
    /// This column of counts.
    Count(String),
    /// The rows are in order, each this many times finer than the one before.
    Ratio(f64),
}

impl RatesOptions {
    /// The order of errors that fall faster than any power of h, as those of a spectral method do.
    pub const EXPONENTIAL: f64 = f64::INFINITY;

    pub(super) fn holds_errors(&self) -> bool {
        self.errors.unwrap_or(self.against_finest.is_some())
    }

    pub(super) fn expected(&self, order: f64) -> Result<Expected> {
        if order == RatesOptions::EXPONENTIAL {
            return Ok(Expected::Exponential);
        }
        let band = Band::new(order, self.tolerance.unwrap_or(Band::TOLERANCE), self.allow_higher);
        Ok(Expected::Order(Band { method: self.method, ..band.map_err(Error::usage)? }))
    }

    /// Refuses what makes no sense whatever the table holds.
    pub(super) fn check(&self) -> Result<()> {
        let orders = self.order.iter().chain(self.orders.iter().map(|(_, order)| order));
        let expected: Vec<Expected> = orders.map(|&order| self.expected(order)).collect::<Result<_>>()?;
        let has_no_band = !expected.is_empty() && expected.iter().all(|expected| expected.band().is_none());
        let is_repeated = |index: usize| self.orders[..index].iter().any(|(name, _)| *name == self.orders[index].0);
        let cause = match self.grid {
            RatesGrid::Ratio(ratio) if !(ratio > 1.0 && ratio.is_finite()) => "--ratio must be above 1",
            RatesGrid::Ratio(_) if self.against_finest.is_some() => "--against-finest needs a column for the grid",
            _ if self.against_finest.is_some() && !self.holds_errors() => "--against-finest is for errors, not values",
            _ if self.transpose && self.names.is_some() => {
                "--transpose takes the names from the rows, and not from --names"
            }
            _ if has_no_band && (self.tolerance.is_some() || self.allow_higher || self.method == Method::Fit) => {
                "--order exponential has no band, so it takes no --tolerance, --allow-higher or --method"
            }
            _ if self.floor.is_some_and(|floor| !(floor >= 0.0 && floor.is_finite())) => "--floor must not be negative",
            _ if (0..self.orders.len()).any(is_repeated) => "--order names a quantity twice",
            _ => return Ok(()),
        };
        Err(Error::usage(cause))
    }
}
