//! From errors to verdicts, in pure functions of numbers. It knows no files and no solvers.

mod band;
mod cautions;
mod checks;
mod constants;
mod explain;
mod exponential;
mod gate;
mod order;
mod ruling;
mod series;
#[cfg(test)]
mod tests;
mod verdict;

pub use band::{Band, Expected, Method};
pub use cautions::{cautions, thin_evidence};
pub use checks::{checked_nothing, checks};
pub use gate::{Gate, Rule};
pub use ruling::{Judged, Ruling, by_name, judge_all};
pub use series::{defect, judge};
pub use verdict::{Check, Finding, Judgement, Subject, Verdict};
