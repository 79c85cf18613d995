//! Rungs as Slurm job arrays.
//!
//! Each task runs this same program on one rung, in a folder of its own that the nodes share. Only a
//! whole results file counts: Slurm's own account of a task just explains a missing one.

mod backlog;
mod backoff;
mod client;
mod cluster;
mod draft;
mod reasons;
mod spool;
mod task;
mod watch;

pub use cluster::Cluster;
