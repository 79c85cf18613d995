//! Readers for what solvers write: tables, VTK, HDF5, NetCDF-4 and NumPy. [`read`] tells them apart by content.
//!
//! The features `vtk`, `hdf5`, `numpy` and `xlsx` are on by default. Without one, its files are refused by name.
//!
//! This crate is released in step with Leafwise, and its API may change with any release.

// What the formats share is partly unused when one is left out.
#![cfg_attr(not(all(feature = "hdf5", feature = "numpy", feature = "vtk")), allow(dead_code))]

mod arrays;
mod budget;
mod contents;
mod dataset;
mod detect;
mod guard;
#[cfg(feature = "hdf5")]
mod hdf5;
#[cfg(feature = "numpy")]
mod numpy;
mod scalar;
mod sheet;
mod table;
#[cfg(feature = "vtk")]
mod vtk;
mod wording;

pub use arrays::{ArrayInfo, Arrays};
pub use contents::Contents;
pub use dataset::{DataArray, Dataset, Frame, Geometry, Location};
pub use detect::read;
pub use sheet::{Block, Cell, Digits, Heading, LeftOut, Number, Row, Sheet, SheetOptions, suggests_rates};
pub use table::{Fault, Table, TableOptions};
