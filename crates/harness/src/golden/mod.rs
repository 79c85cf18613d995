//! Blessed numbers, which show a change that keeps the order.

mod bless;
mod compare;
mod file;
mod mode;
#[cfg(test)]
mod tests;
mod weaker;

pub use compare::orphans;
pub use file::{Golden, Row, VERSION, path, rows, text};
pub use mode::Goldens;
pub use weaker::Succession;
