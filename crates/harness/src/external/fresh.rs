//! Telling the output that a run wrote from one that was there before.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use leafwise_util::interrupt;

use super::pattern;
use super::placeholders::Placeholders;
use crate::model::Failure;

/// Some file systems keep times only to this.
const TICK: Duration = Duration::from_secs(2);

/// A file, with when it was written and its length.
type Stamped = (PathBuf, Option<(SystemTime, u64)>);

/// An output that a run is about to write.
pub struct Expected<'a> {
    folder: &'a Path,
    pattern: &'a str,
    placeholders: &'a Placeholders,
    before: Vec<Stamped>,
    /// By the file system's own clock.
    started: SystemTime,
}

impl<'a> Expected<'a> {
    /// Notes the files that match `pattern` already. The folder `scratch` has just been made for the run.
    pub fn before_the_run(
        folder: &'a Path,
        pattern: &'a str,
        placeholders: &'a Placeholders,
        scratch: &Path,
    ) -> Result<Expected<'a>, Failure> {
        let started = scratch.metadata()?.modified()?;
        let expected = Expected { folder, pattern, placeholders, before: Vec::new(), started };
        Ok(Expected { before: expected.matches()?, ..expected })
    }

    /// No file of the run is older than this.
    pub fn since(&self) -> SystemTime {
        self.started - TICK
    }

    /// The matches that the run wrote, which may show `lag` late, and those that it did not. It wrote at least one.
    pub fn written(&self, lag: Duration) -> Result<[Vec<PathBuf>; 2], Failure> {
        let ended = Instant::now();
        loop {
            let (fresh, stale): (Vec<_>, Vec<_>) = self.matches()?.into_iter().partition(|file| self.is_fresh(file));
            if !fresh.is_empty() {
                return Ok([fresh, stale].map(|files| files.into_iter().map(|file| file.0).collect()));
            } else if ended.elapsed() < lag {
                interrupt::sleep(Duration::from_millis(250))?;
            } else if stale.is_empty() {
                return Err(
                    format!("its output is missing: the commands ended without writing {}", self.pattern).into()
                );
            } else {
                return Err("its output is stale: the file is older than the run, so it was not computed by it".into());
            }
        }
    }

    fn is_fresh(&self, file: &Stamped) -> bool {
        !self.before.contains(file) && file.1.is_some_and(|(written, _)| written >= self.since())
    }

    fn matches(&self) -> Result<Vec<Stamped>, String> {
        let stamped = |path: PathBuf| {
            let stamp = path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok();
            (path, stamp)
        };
        Ok(pattern::matches(self.folder, self.pattern, self.placeholders)?.into_iter().map(stamped).collect())
    }
}
