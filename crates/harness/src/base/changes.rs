//! What a comparison with the base finds.

use leafwise_util::format::printable;

use super::ladders::Ladder;
use super::snapshot::Base;
use crate::judge::{Check, Finding, Subject};

/// What has changed since the base.
#[derive(Debug)]
pub struct Changes {
    pub base: Base,
    /// The merge base.
    pub commit: String,
    /// Every suite that has run or is weaker, the weaker ones first.
    pub suites: Vec<Change>,
}

/// What has become of one suite.
#[derive(Debug)]
pub struct Change {
    pub name: String,
    /// Its name at the base, unless it is new.
    pub former_name: Option<String>,
    /// The index of its outcome, if it has run.
    pub outcome: Option<usize>,
    /// In plain words.
    pub weakenings: Vec<String>,
    /// The fields' errors by the base's golden.
    pub before: Vec<Ladder>,
    /// The same by this run.
    pub after: Vec<Ladder>,
}

impl Change {
    /// A suite of which nothing is known but its names.
    pub fn new(name: &str, former_name: Option<&str>) -> Change {
        let one_line = |name: &str| printable(name).replace('\n', " ");
        let (name, former_name) = (one_line(name), former_name.map(one_line));
        Change { name, former_name, outcome: None, weakenings: Vec::new(), before: Vec::new(), after: Vec::new() }
    }
}

impl Changes {
    /// How many suites are weaker.
    pub fn weaker(&self) -> usize {
        self.suites.iter().filter(|suite| !suite.weakenings.is_empty()).count()
    }

    /// A check for each weakening, which passes if that is allowed.
    pub fn checks(&self) -> Vec<Check> {
        let finding = if self.base.allow_weaker { Finding::WeakerButAllowed } else { Finding::Weaker };
        let all = self.suites.iter().flat_map(|suite| suite.weakenings.iter().map(move |reason| (&suite.name, reason)));
        all.map(|(name, reason)| Check::new(Subject::Suite(name.clone()), finding, reason)).collect()
    }
}
