//! The table of contents of a rung's file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cache::Key;
use crate::measure::Deviation;
use crate::model::{Norms, Outline, Role, same_slice};

/// Where some bytes of the file start, and how many they are.
pub type Extent = (u64, usize);

/// One field or residual on one slice.
#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub slice: Option<f64>,
    pub role: Role,
    /// The norms of the values.
    pub size: Norms,
    pub moments: Option<[f64; 4]>,
    /// The most that rounding has moved a value.
    pub rounding: f64,
    /// The part of that which may be left in a mean.
    pub averaging: f64,
    /// How far rounded coordinates leave the values in doubt.
    pub jitter: f64,
    /// If the truth was known.
    pub error: Option<Deviation>,
    pub(super) support: usize,
    /// The map of `error`; without that, the values.
    pub(super) data: Extent,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Index {
    pub key: Option<Key>,
    pub cells: usize,
    pub seconds: f64,
    pub failure: Option<String>,
    /// Each with the place of the whole support, which is kept only if values are.
    pub supports: Vec<(Outline, Extent)>,
    /// What the solver wrote and nobody asked for.
    pub unread: Vec<String>,
    /// The time of the results, if they are for one time and say which.
    pub time: Option<f64>,
    pub entries: Vec<Entry>,
    /// The entries on each slice, under the slice's [`rank`].
    slices: BTreeMap<Option<i64>, Vec<usize>>,
}

/// A whole number that sorts as `slice` does.
fn rank(slice: f64) -> i64 {
    let size = slice.abs().to_bits().cast_signed();
    if slice < 0.0 { -size } else { size }
}

impl Index {
    pub fn push(&mut self, entry: Entry) {
        self.slices.entry(entry.slice.map(rank)).or_default().push(self.entries.len());
        self.entries.push(entry);
    }

    /// The entries on a slice, up to round-off.
    pub fn on(&self, slice: Option<f64>) -> impl Iterator<Item = &Entry> {
        let [low, high] = [-1e-9, 1e-9].map(|margin| slice.map(|slice| rank(slice + margin * slice.abs())));
        let near = self.slices.range(low..=high).flat_map(|(_, entries)| entries).map(|&entry| &self.entries[entry]);
        near.filter(move |entry| entry.slice.zip(slice).is_none_or(|(a, b)| same_slice(a, b)))
    }

    pub fn find(&self, name: &str, slice: Option<f64>, role: Role) -> Option<&Entry> {
        self.on(slice).find(|entry| entry.role == role && entry.name == name)
    }
}
