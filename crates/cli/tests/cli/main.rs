//! The program, as its users run it.

mod common;
#[cfg(unix)]
mod external;
mod figures;
mod goldens;
mod rates;
mod solve;
mod suites;
mod verify;
