//! What a run does about goldens.

use std::path::{Path, PathBuf};

use leafwise_util::Result;
use leafwise_util::files::Batch;

use super::bless::{bless, check_place};
use super::compare::compare;
use crate::judge::Verdict;
use crate::outcome::Outcome;
use crate::suite::Suite;

/// What a run does about goldens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goldens {
    /// Nothing.
    #[default]
    Ignore,
    /// It fails unless its numbers match those in this folder.
    Compare(PathBuf),
    /// If every gate passes, its numbers become the goldens in this folder.
    Bless(PathBuf),
}

impl Goldens {
    pub(crate) fn folder(&self) -> Option<&Path> {
        if let Goldens::Compare(folder) | Goldens::Bless(folder) = self { Some(folder) } else { None }
    }

    /// Refuses a suite whose blessing would overwrite what is not its own.
    pub(crate) fn check_place(&self, suite: &Suite) -> Result<()> {
        if let Goldens::Bless(folder) = self { check_place(suite, folder) } else { Ok(()) }
    }

    /// Compares or blesses, and returns what the user should be told. `defaults` are the built-in solver's.
    pub(crate) fn apply(&self, outcomes: &mut [Outcome], defaults: &[&str], batch: &mut Batch) -> Result<String> {
        let all_pass = |outcomes: &[Outcome]| outcomes.iter().all(|outcome| outcome.verdict() == Verdict::Pass);
        let (gates_pass, blessing) = (all_pass(outcomes), matches!(self, Goldens::Bless(_)));
        let Some(folder) = self.folder() else { return Ok(String::new()) };
        if blessing && gates_pass {
            return outcomes.iter().map(|outcome| bless(outcome, folder, defaults, batch)).collect();
        }
        outcomes.iter_mut().for_each(|outcome| compare(outcome, folder));
        let advice = if blessing {
            "Nothing was blessed: --bless refuses a run whose gates do not all pass.\n"
        } else if gates_pass && !all_pass(outcomes) {
            "Every gate passes. If these numbers are the intended ones, run the same command with --bless.\n"
        } else {
            ""
        };
        Ok(advice.to_owned())
    }
}
