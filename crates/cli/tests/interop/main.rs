//! Checks against tools that we did not write. `cargo xtask interop` sets them up and runs these.
#![cfg(unix)]

#[path = "../cli/common.rs"]
mod common;
#[path = "../cli/cluster/drag.rs"]
mod drag;
mod examples;
mod exports;
mod forge;
mod horizons;
mod install;
mod manual;
mod orbits;
mod outside;
mod slurm;
mod solvers;
