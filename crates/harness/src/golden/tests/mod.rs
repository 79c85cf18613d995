//! Goldens of small second-order ladders, in temporary folders.

mod blessing;
mod comparing;
mod modes;
mod project;
mod rows;
mod text;
mod weaker;
