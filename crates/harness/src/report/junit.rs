//! `junit.xml`: a test case for each check. JUnit has no word for inconclusive, so that is a failure.

use std::time::Duration;

use leafwise_util::{Error, ErrorKind, Result};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::notes::notes;
use super::summary::Summary;
use crate::judge::{Check, Verdict};
use crate::outcome::Difference;

pub fn document(summary: &Summary) -> Result<String> {
    let mut report = Report::new("leafwise");
    let weakenings = summary.weakenings();
    if !weakenings.is_empty() {
        let mut tests = suite("against the base", &weakenings, 0.0);
        // A case that passes has no message, and those that are allowed do pass.
        tests
            .set_system_out(weakenings.iter().map(|it| format!("{}: {}\n", it.subject, it.reason)).collect::<String>());
        report.add_test_suite(tests);
    }
    for outcome in &summary.outcomes {
        let name = format!("{}{}", outcome.suite.name, if outcome.suite.quick { " (quick)" } else { "" });
        let mut tests = suite(&name, &outcome.checks, outcome.seconds);
        tests.add_property(("quick", outcome.suite.quick.to_string().as_str()));
        tests.add_property(("cached_rungs", outcome.cached.len().to_string().as_str()));
        let remarks: String = notes(outcome).into_iter().map(|note| note + "\n").collect();
        let remarks = remarks + &Difference::table(&outcome.differences);
        if !remarks.is_empty() {
            tests.set_system_out(remarks);
        }
        report.add_test_suite(tests);
    }
    if !summary.others.is_empty() {
        report.add_test_suite(suite(if summary.outcomes.is_empty() { "run" } else { "goldens" }, &summary.others, 0.0));
    }
    report.set_time(Duration::from_secs_f64(summary.outcomes.iter().fold(0.0, |sum, outcome| sum + outcome.seconds)));
    report.to_string().map_err(|cause| Error::new(ErrorKind::System, cause))
}

/// The checks share their rungs, and so share the `seconds` equally: readers add the cases' times up.
fn suite(name: &str, checks: &[Check], seconds: f64) -> TestSuite {
    let mut suite = TestSuite::new(name);
    suite.set_time(Duration::from_secs_f64(seconds));
    for (index, check) in checks.iter().enumerate() {
        let mut status = TestCaseStatus::success();
        if check.verdict != Verdict::Pass {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_type(check.finding.name()).set_message(check.reason.lines().next().unwrap_or_default());
            status.set_description(format!("{}: {}", check.verdict, check.reason));
        }
        // Readers of JUnit merge cases of one name, and a pass could then hide a failure.
        let repeats = checks[..index].iter().filter(|earlier| earlier.subject == check.subject).count();
        let mut case = TestCase::new(
            if repeats == 0 { check.subject.to_string() } else { format!("{} ({})", check.subject, repeats + 1) },
            status,
        );
        case.set_classname(name).set_time(Duration::from_secs_f64(seconds / checks.len() as f64));
        suite.add_test_case(case);
    }
    suite
}
