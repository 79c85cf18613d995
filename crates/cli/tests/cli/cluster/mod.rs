//! Runs on a mock of Slurm, for what one real node cannot show. `tests/interop` has the real one.

mod drag;
mod mock;
mod resources;
mod submitting;
mod tasks;
mod waiting;
