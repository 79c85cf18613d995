//! Suite files: their ladder and their gate. A solver's own tables are opaque here.

mod find;
mod read;
mod rules;
mod rungs;
mod settings;
mod slurm;
mod tables;

pub use find::{FOLDER, choose, files_under, stem};
pub use read::Suite;
pub use tables::{Expression, GOLDEN_TOLERANCE, refuse_cells};
