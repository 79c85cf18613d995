//! The black-hole solver, as suites describe it and as the harness sees it.

mod adapter;
mod setup;
mod space;
mod space_adapter;
mod tables;

pub use adapter::{BlackHoles, leaf_z, nodes};
pub use setup::{CONSTRAINTS, Setup, TABLES};
pub use space::{Cube, SpaceSetup};
pub use space_adapter::{binding, refuse_degree};
