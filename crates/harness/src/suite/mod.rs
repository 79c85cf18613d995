//! Suite files: their ladder and their gate. A solver's own tables are opaque here.

mod find;
mod read;
mod rules;
mod rungs;
mod settings;
mod slurm;
mod tables;

pub use find::{FOLDER, choose, files_under, is_toml, stem, walk};
pub use read::Suite;
pub use settings::{entry, from_lines};
pub use tables::{Expression, GOLDEN_TOLERANCE, SHARED, refuse_cells};
