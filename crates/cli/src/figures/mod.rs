//! `leafwise figures`: the paper's figures, recomputed.

mod boxes;
mod command;
mod fields;
mod figure;
mod horizons;
mod rates;
mod space;
mod view;

pub use command::run;
