//! From a solver's numbers to verdicts. Nothing here knows about files or terminals.

pub mod gate;
pub mod judge;
pub mod ladder;
pub mod norms;
pub mod resample;
pub mod series;
