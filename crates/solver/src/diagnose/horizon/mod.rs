//! Apparent horizons in any data, with their areas and spins.

mod basis;
mod expansion;
mod flow;
mod found;
mod search;
mod shape;
mod spin;

pub use found::{Horizon, NotFound};
pub(crate) use search::{Effort, find};
pub(crate) use shape::Shape;
