//! The program, as its users run it.

#[cfg(unix)]
mod base;
#[cfg(unix)]
mod cluster;
mod common;
mod damaged;
#[cfg(unix)]
mod excuses;
#[cfg(unix)]
mod external;
#[cfg(unix)]
mod faults;
mod figures;
mod gaps;
mod goldens;
mod horizons;
mod jobs;
#[cfg(unix)]
mod leftovers;
mod measuring;
mod misuse;
mod orbits;
mod outputs;
mod rates;
#[cfg(unix)]
mod running;
mod solve;
mod space;
mod suites;
mod sweep;
mod tables;
mod verify;
