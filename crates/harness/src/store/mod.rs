//! Rungs in files: as they are written, as they are read, and in the cache.

mod cache;
mod index;
mod recorder;
mod rung;

pub use cache::{Key, adopt, fingerprint, hash, prepare, slot};
pub use index::Entry;
pub use recorder::Recorder;
pub use rung::Rung;
