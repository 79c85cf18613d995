//! What every format says.

use leafwise_util::format::{count, list};
use leafwise_util::machine::Machine;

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
    pub machine: Machine,
}

impl Summary {
    /// The worst verdict of any check.
    pub fn verdict(&self) -> Verdict {
        Verdict::worst(self.outcomes.iter().map(Outcome::verdict).chain(self.others.iter().map(|check| check.verdict)))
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
        format!(
            "{}: {passed} of {} passed{quick}{others}{cached}",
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
