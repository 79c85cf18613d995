//! `leafwise solve`: one march, its summary, and its data.

mod accuracy;
mod command;
mod files;
mod hdf5;
mod layout;
mod places;
mod planes;
mod space;
mod toolkit;

pub use command::run;
