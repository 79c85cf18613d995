//! What every format says.

use leafwise_util::format::{count, list};
use leafwise_util::machine::Machine;

use crate::base::{Change, Changes};
use crate::judge::{Check, Method, Subject, Verdict};
use crate::model::{Norm, Role};
use crate::outcome::Outcome;

/// The program's version, as reports give it.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A whole run.
#[derive(Debug)]
pub struct Summary {
    pub outcomes: Vec<Outcome>,
    /// Checks that belong to no suite.
    pub others: Vec<Check>,
    /// What has changed since the base, if the run has one.
    pub base: Option<Changes>,
    pub machine: Machine,
}

impl Summary {
    /// The worst verdict of any check.
    pub fn verdict(&self) -> Verdict {
        let weakenings = self.weakenings();
        let others = self.others.iter().chain(&weakenings).map(|check| check.verdict);
        Verdict::worst(self.outcomes.iter().map(Outcome::verdict).chain(others))
    }

    /// A check for each way in which the gate is weaker than the base's.
    pub fn weakenings(&self) -> Vec<Check> {
        self.base.as_ref().map(Changes::checks).unwrap_or_default()
    }

    /// How the outcome with this `index` has changed since the base.
    pub fn change(&self, index: usize) -> Option<&Change> {
        self.base.as_ref()?.suites.iter().find(|change| change.outcome == Some(index))
    }

    /// The verdict in a line.
    pub fn headline(&self) -> String {
        if self.outcomes.is_empty() {
            return "FAIL: the run gave no verdict".to_owned();
        }
        let passed = self.outcomes.iter().filter(|outcome| outcome.verdict() == Verdict::Pass).count();
        let others = if self.others.is_empty() {
            String::new()
        } else {
            format!("; {} failed", count(self.others.len(), "other check", "other checks"))
        };
        let quick = if self.outcomes.iter().any(|outcome| outcome.suite.quick) { " on quick ladders" } else { "" };
        let cached = match self.outcomes.iter().map(|outcome| outcome.cached.len()).sum() {
            0 => String::new(),
            rungs => format!("; {} from the cache", count(rungs, "rung", "rungs")),
        };
        let weaker = match self.base.as_ref().map(|changes| (changes.weaker(), changes.base.allow_weaker)) {
            None | Some((0, _)) => String::new(),
            Some((suites, false)) => format!("; {} weaker than at the base", count(suites, "suite is", "suites are")),
            Some((suites, true)) => {
                format!("; {} weaker than at the base, as allowed", count(suites, "suite is", "suites are"))
            }
        };
        format!(
            "{}: {passed} of {} passed{quick}{weaker}{others}{cached}",
            loud(self.verdict()),
            count(self.outcomes.len(), "suite", "suites")
        )
    }
}

pub fn loud(verdict: Verdict) -> String {
    verdict.to_string().to_uppercase()
}

/// The indices of `outcomes`, failures first.
pub fn worst_first(outcomes: &[Outcome]) -> Vec<usize> {
    let mut order: Vec<_> = (0..outcomes.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(outcomes[index].verdict()));
    order
}

/// The titles of the verdict table.
pub const TITLES: [&str; 8] =
    ["suite", "verdict", "cells", "expected", "rates", "finest error", "constraints", "golden"];

/// A suite's row of the verdict table. Rates and errors are over the gated slices.
pub fn row(outcome: &Outcome) -> Vec<String> {
    let range = |role| range(outcome.rate_range(role).into_iter().flatten());
    let errors = outcome
        .gated(Role::Field)
        .chain(outcome.gated(Role::Worst(0)))
        .filter_map(|judged| judged.series().finest_error());
    let error = errors.map(f64::abs).max_by(f64::total_cmp);
    let golden =
        match outcome.checks.iter().filter(|check| check.subject == Subject::Golden).map(|check| check.verdict).max() {
            Some(Verdict::Pass) => "matches",
            Some(_) => "FAILS",
            None => "-",
        };
    let (suite, error) = (&outcome.suite, error.map_or("-".to_owned(), |error| format!("{error:.1e}")));
    let (expected, norm) = (suite.gate.main().expected, suite.gate.main().norm);
    let in_norm = if norm == Norm::L2 { String::new() } else { format!(" in {}", norm.name()) };
    let by_fit = if expected.band().is_some_and(|band| band.method == Method::Fit) { " by fit" } else { "" };
    vec![
        suite.name.clone(),
        loud(outcome.verdict()),
        list(suite.cells()),
        format!("{expected}{in_norm}{by_fit}"),
        range(Role::Field),
        error,
        range(Role::Residual),
        golden.to_owned(),
    ]
}

/// Such as "1.98 to 2.01".
pub fn range(rates: impl IntoIterator<Item = f64>) -> String {
    let rates: Vec<f64> = rates.into_iter().collect();
    match [f64::min, f64::max].map(|pick| rates.iter().copied().reduce(pick).map(|rate| format!("{rate:.2}"))) {
        [Some(low), Some(high)] if low == high => low,
        [Some(low), Some(high)] => format!("{low} to {high}"),
        _ => "-".to_owned(),
    }
}
