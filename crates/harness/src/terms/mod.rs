//! Whether one version of a suite asks less than another.
//!
//! Only changes that are known to be harmless or stricter get through. Any other counts as weaker.

mod gates;
mod others;
#[cfg(test)]
mod tests;
mod whole;

pub use whole::Terms;
