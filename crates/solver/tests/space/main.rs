//! Data on all of space, their horizons, the control of their parameters, and their orbits.

mod binding;
mod cases;
mod control;
mod data;
mod horizons;
mod kept;
mod orbits;
mod slicing;
