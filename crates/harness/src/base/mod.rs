//! What has changed since the revision that a pull request starts from.

mod changes;
mod git;
mod ladders;
mod run;
mod snapshot;
mod successor;
mod tree;

pub use changes::{Change, Changes};
pub use ladders::Ladder;
pub use snapshot::{Base, Snapshot};
pub use successor::{Present, compare};
