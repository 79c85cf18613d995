//! The verdict table, and the reasons behind it, as plain text.

use leafwise_util::format::{self, indent};

use super::against;
use super::notes::remarks;
use super::summary::{Summary, TITLES, loud, row, worst_first};
use crate::base::Changes;
use crate::judge::Check;
use crate::outcome::Difference;

/// The table of suites, every check that did not pass, and the verdict.
pub fn text(summary: &Summary) -> String {
    let outcomes = &summary.outcomes;
    let mut text = table(&TITLES, outcomes.iter().map(row));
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
    text.extend(summary.base.as_ref().map(changes));
    format!("{text}\n{}\n", summary.headline())
}

fn table(titles: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let titles = titles.iter().map(|&title| title.to_owned()).collect();
    format::columns(&std::iter::once(titles).chain(rows).collect::<Vec<_>>())
}

fn changes(changes: &Changes) -> String {
    let table = table(&against::TITLES, changes.suites.iter().map(against::row));
    let weakenings: String = changes.checks().iter().map(|check| labelled(against::label(check), check)).collect();
    let body = format!("{table}{weakenings}{}\n", against::conclusion(changes));
    format!("\n{}\n{}", against::heading(changes), indent(&body, 2))
}

fn check(check: &Check) -> String {
    labelled(&loud(check.verdict), check)
}

fn labelled(label: &str, check: &Check) -> String {
    format!("{label} {}: {}\n", check.subject, check.reason.replace('\n', "\n    "))
}
