//! The analysis of a ladder, for anyone's table of values or errors.

mod analysis;
mod aside;
mod choice;
mod column;
mod grid;
mod guesses;
mod ladder;
mod names;
mod options;
mod output;
#[cfg(feature = "plots")]
mod plot;
mod precision;
mod quantity;
mod sequence;
mod stated;

pub use analysis::Rates;
pub use options::{RatesGrid, RatesOptions};
