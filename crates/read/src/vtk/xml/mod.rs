//! VTK's XML formats.

mod array;
mod binary;
mod collection;
mod document;
mod serial;
mod tree;

pub use document::{Document, Tally, parse};
