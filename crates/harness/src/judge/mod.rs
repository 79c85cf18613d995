//! From errors to verdicts, in pure functions of numbers. It knows no files and no solvers.

mod band;
mod cautions;
mod checks;
mod exponential;
mod gate;
mod limit;
mod line;
mod order;
mod rates;
mod ruling;
mod scatter;
#[cfg(test)]
mod tests;
mod trend;
mod verdict;

pub use band::{Band, Expected, Method};
pub use cautions::{cautions, one_rate};
pub use checks::checks;
pub use gate::{Gate, Rule};
pub use limit::Extrapolation;
pub use order::{MOVING, changes_sign, judge, without_rate, zigzags};
pub use rates::Fit;
pub use ruling::{Judged, Ruling, by_name, excuse_nodes, excuse_start, unresolved};
pub use verdict::{Check, Finding, Judgement, Subject, Verdict};
