//! What Leafwise's crates and its program share. It knows neither convergence nor relativity.
//!
//! This crate is released in step with them. Only what `leafwise-harness` exports again is promised to last.

mod cgroup;
mod document;
mod error;
pub mod files;
pub mod format;
pub mod interrupt;
pub mod machine;
mod progress;
pub mod text;

pub use document::{Document, Positive, Setting, Value, Whole};
pub use error::{Error, ErrorKind, Result};
pub use progress::{Progress, Task};
