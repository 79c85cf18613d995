//! The verdict table, and the reasons behind it, as plain text.

use leafwise_util::format::{self, indent};

use super::notes::remarks;
use super::summary::{Summary, TITLES, loud, row, worst_first};
use crate::judge::Check;
use crate::outcome::Difference;

/// The table of suites, every check that did not pass, and the verdict.
pub fn text(summary: &Summary) -> String {
    let outcomes = &summary.outcomes;
    let rows: Vec<_> = std::iter::once(TITLES.map(str::to_owned).to_vec()).chain(outcomes.iter().map(row)).collect();
    let mut text = format::columns(&rows);
    let said: String = outcomes
        .iter()
        .flat_map(|outcome| remarks(outcome).into_iter().map(|note| format!("{}: {note}\n", outcome.suite.name)))
        .collect();
    if !said.is_empty() {
        text += &format!("\n{said}");
    }
    for outcome in worst_first(outcomes).into_iter().map(|index| &outcomes[index]) {
        let problems: String = outcome.problems().map(check).collect();
        if !problems.is_empty() {
            text += &format!(
                "\n{}\n{}{}",
                outcome.suite.name,
                indent(&problems, 2),
                indent(&Difference::table(&outcome.differences), 6)
            );
        }
    }
    if !summary.others.is_empty() {
        text += &format!("\n{}", summary.others.iter().map(check).collect::<String>());
    }
    format!("{text}\n{}\n", summary.headline())
}

fn check(check: &Check) -> String {
    format!("{} {}: {}\n", loud(check.verdict), check.subject, check.reason.replace('\n', "\n    "))
}
