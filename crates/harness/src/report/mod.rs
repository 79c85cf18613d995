//! The files and the text that tell of a run.

mod against;
#[cfg(feature = "plots")]
mod curves;
mod html;
mod json;
mod junit;
mod markdown;
mod notes;
mod pictures;
#[cfg(feature = "plots")]
mod plots;
mod run;
mod summary;
mod tables;
mod terminal;
mod withdraw;

#[cfg(feature = "plots")]
pub use curves::{along, guide};
pub use run::Report;
pub use withdraw::withdraw;
