//! `leafwise init`.

mod binary;
mod carried;
mod ci;
mod command;
mod guess;

pub use carried::paper_suite;
pub use command::run;
