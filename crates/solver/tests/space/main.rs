//! Data on all of space, their horizons, and the control of their parameters.

mod cases;
mod control;
mod data;
mod horizons;
