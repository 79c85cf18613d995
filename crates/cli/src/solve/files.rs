//! What the exports of both marches share.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use leafwise_util::Document;
use npyz::{NpyWriter, WriterBuilder};

use super::accuracy::Accuracy;

/// The version of the exported formats.
const VERSION: i32 = 1;

/// Where an export came from, and how good it is.
pub struct About<'a> {
    pub version: i32,
    pub program: String,
    pub suite: &'a str,
    /// Why the march ended early, if it did.
    pub stop: Option<String>,
    pub accuracy: Accuracy,
    /// The largest relative error; infinite if there is no estimate.
    pub error: f64,
}

impl About<'_> {
    pub fn new(document: &Document, accuracy: Accuracy, error: f64) -> About<'_> {
        let program = format!("leafwise {}", env!("CARGO_PKG_VERSION"));
        About { version: VERSION, program, suite: document.text(), stop: None, accuracy, error }
    }

    /// The keys of `more` with its own, as JSON, which has `null` in place of infinity.
    pub fn json(&self, mut more: serde_json::Value) -> String {
        more["version"] = self.version.into();
        more["program"] = self.program.as_str().into();
        more["suite"] = self.suite.into();
        more["complete"] = self.stop.is_none().into();
        more["stop"] = self.stop.as_deref().into();
        more["accuracy"] = self.accuracy.name().into();
        more["estimated_error"] = self.error.into();
        format!("{more:#}\n")
    }
}

/// A NumPy file that waits for its values.
pub fn npy(path: &Path, shape: &[usize]) -> io::Result<NpyWriter<f64, BufWriter<File>>> {
    let shape: Vec<u64> = shape.iter().map(|&length| length as u64).collect();
    let file = BufWriter::new(File::create(path)?);
    npyz::WriteOptions::<f64>::new().default_dtype().shape(&shape).writer(file).begin_nd()
}

/// Writes the coordinates of one axis as a NumPy file.
pub fn npy_axis(path: &Path, nodes: &[f64]) -> io::Result<()> {
    let mut file = npy(path, &[nodes.len()])?;
    file.extend(nodes.iter().copied())?;
    file.finish()
}
