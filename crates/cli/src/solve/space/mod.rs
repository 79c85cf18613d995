//! `solve` on all of space.

mod binary;
mod boxes;
mod command;
mod degrees;
mod export;
mod horizons;
mod marches;
mod rounding;
mod solution;
mod summary;

pub use command::run;
