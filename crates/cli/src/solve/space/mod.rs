//! `solve` on all of space.

mod boxes;
mod command;
mod export;
mod horizons;
mod rounding;
mod solution;
mod summary;

pub use command::run;
