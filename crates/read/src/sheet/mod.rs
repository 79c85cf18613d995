//! Small tables as programs print them and people publish them, with every cell's text kept.
//!
//! [`Table`](crate::Table) streams the millions of rows that a solver writes. A [`Sheet`] is for the few rows of a
//! convergence table, which come with titles, footers, labels and markup, and often several to a file. Both split lines,
//! parse numbers and rank headers with the same code; this module adds the dialect of printed tables.

mod block;
mod blocks;
mod cell;
mod footers;
mod lines;
mod names;
mod pairs;
mod read;
mod record;
mod rows;
mod shapes;
mod tecplot;
mod tex;
mod typed;
#[cfg(feature = "xlsx")]
mod workbook;

pub use block::{Block, Heading, LeftOut, Row, SheetOptions, suggests_rates};
pub use cell::{Cell, Digits, Number};
pub use read::Sheet;
