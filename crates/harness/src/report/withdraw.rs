//! Taking back an earlier run's verdict, so that a run which ends without one cannot be taken for a pass.

use std::path::{Path, PathBuf};

use leafwise_util::Result;
use leafwise_util::files::Batch;

use super::run::Report;
use crate::judge::{Check, Finding, Subject};

/// The files that hold a verdict, each with words by which ours is known.
const VERDICTS: [(&str, &str); 4] = [
    ("index.html", "<title>Leafwise: "),
    ("junit.xml", "<testsuites name=\"leafwise\""),
    ("summary.md", "\nLeafwise "),
    ("summary.json", "\"name\": \"leafwise\""),
];

/// The reports that were taken back.
#[derive(Debug)]
pub struct Withdrawn(Vec<(PathBuf, String)>);

/// Replaces the verdict in `out`, if there is one, by a failure with this `reason`.
pub fn withdraw(out: &Path, reason: &str) -> Withdrawn {
    let ours = |(name, words): (&str, &str)| {
        let text = std::fs::read_to_string(out.join(name)).ok().filter(|text| text.contains(words))?;
        Some((out.join(name), text))
    };
    let old: Vec<_> = VERDICTS.into_iter().filter_map(ours).collect();
    if !old.is_empty() {
        let check = Check::new(Subject::Run, Finding::NoVerdict, reason);
        if Report::new(Vec::new(), vec![check], None, String::new(), None).write(out).is_err() {
            // Even a full disk lets a file be removed.
            old.iter().for_each(|(path, _)| drop(std::fs::remove_file(path)));
        }
    }
    Withdrawn(old)
}

impl Withdrawn {
    /// Puts the reports back.
    pub fn restore(self) -> Result<()> {
        let mut batch = Batch::default();
        self.0.into_iter().try_for_each(|(path, text)| batch.add(path, text))?;
        batch.commit()
    }
}
