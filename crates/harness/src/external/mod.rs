//! Someone else's solver: commands to run, and files to read.

mod exact;
mod fresh;
mod launch;
mod output;
mod pattern;
mod placeholders;
mod solver;
mod starter;
mod tables;
mod workplace;

pub use solver::{External, Shared};
pub use starter::starter;
