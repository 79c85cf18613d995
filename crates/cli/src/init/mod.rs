//! `leafwise init`.

mod binary;
mod carried;
mod command;

pub use carried::paper_suite;
pub use command::run;
