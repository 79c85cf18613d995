//! Lining up the rungs of a ladder: the errors of each field on each slice.

mod lineup;
mod spacing;
mod steps;
mod times;
mod worst;

pub use lineup::line_up;
pub use times::uncompared;
