//! `junit.xml`: a test case for each check. JUnit has no word for inconclusive, so that is a failure.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{Summary, terminal};
use crate::analysis::judge::Verdict;
use crate::error::{Error, Result};
use crate::outcome::Check;

pub fn document(summary: &Summary<'_>) -> Result<String> {
    let mut report = Report::new("leafwise");
    for outcome in summary.outcomes {
        let mut tests = suite(&outcome.suite.name, &outcome.checks);
        tests.set_time(Duration::from_secs_f64(outcome.seconds));
        if !outcome.differences.is_empty() {
            tests.set_system_out(terminal::differences(&outcome.differences));
        }
        report.add_test_suite(tests);
    }
    if !summary.others.is_empty() {
        report.add_test_suite(suite("goldens", &summary.others));
    }
    report.to_string().map_err(Error::new)
}

fn suite(name: &str, checks: &[Check]) -> TestSuite {
    let mut suite = TestSuite::new(name);
    for (index, check) in checks.iter().enumerate() {
        let mut status = TestCaseStatus::success();
        if check.verdict != Verdict::Pass {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_type(check.finding.name()).set_message(check.reason.lines().next().unwrap_or_default());
            status.set_description(format!("{}: {}", check.verdict, check.reason));
        }
        // Readers of JUnit merge cases of one name, and a pass could then hide a failure.
        let repeats = checks[..index].iter().filter(|earlier| earlier.name == check.name).count();
        let mut case = TestCase::new(
            if repeats == 0 { check.name.clone() } else { format!("{} ({})", check.name, repeats + 1) },
            status,
        );
        case.set_classname(name);
        suite.add_test_case(case);
    }
    suite
}
