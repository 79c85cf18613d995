//! What a series of errors gives by arithmetic alone: rates, fits and limits. It reaches no verdict.

mod limit;
mod line;
mod rates;

pub use limit::{Extrapolation, MOVING};
pub use line::Line;
pub use rates::Fit;
