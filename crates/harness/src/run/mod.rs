//! Running ladders: from the cache, on this machine, or on a cluster.

mod job;
mod ladders;
mod local;
mod order;
mod slurm;

pub use job::Case;
pub use ladders::{Options, run};
pub use order::Order;
pub use slurm::Cluster;
