//! `summary.md`, for the page of a pull request's job.

use super::against;
use super::notes::notes;
use super::summary::{Summary, TITLES, VERSION, loud, row, worst_first};
use crate::base::Changes;
use crate::judge::Check;
use crate::outcome::Difference;

/// `text` on one line, with nothing left in it that Markdown or HTML would act on.
fn plain(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\n' => "<br>".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '!' | '$' | '@' => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
}

fn table(titles: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line =
        |cells: Vec<String>| format!("| {} |\n", cells.iter().map(|cell| plain(cell)).collect::<Vec<_>>().join(" | "));
    format!("\n| {} |\n|{}\n{}", titles.join(" | "), "---|".repeat(titles.len()), rows.map(line).collect::<String>())
}

fn item(check: &Check) -> String {
    labelled(&loud(check.verdict), check)
}

fn labelled(label: &str, check: &Check) -> String {
    format!("- **{label}** {}: {}\n", plain(&check.subject.to_string()), plain(&check.reason))
}

/// The section on the base, with the heading of what follows it.
fn changes(changes: &Changes) -> String {
    let weakenings: String = changes.checks().iter().map(|check| labelled(against::label(check), check)).collect();
    format!(
        "\n### {}\n\n{}\n{}{weakenings}{}\n{}\n\n### This run\n",
        plain(&against::heading(changes)),
        against::conclusion(changes),
        if weakenings.is_empty() { "" } else { "\n" },
        table(&against::TITLES, changes.suites.iter().map(against::row)),
        against::CAPTION
    )
}

pub fn page(summary: &Summary) -> String {
    let outcomes: Vec<_> = worst_first(&summary.outcomes).into_iter().map(|index| &summary.outcomes[index]).collect();
    let mut page = format!("## {}\n", summary.headline());
    page.extend(summary.base.as_ref().map(changes));
    page += &table(&TITLES, outcomes.iter().map(|outcome| row(outcome)));
    if !summary.others.is_empty() {
        page += &format!("\n{}", summary.others.iter().map(item).collect::<String>());
    }
    for outcome in outcomes {
        let notes = notes(outcome).into_iter().map(|note| format!("- {}\n", plain(&note)));
        let items: String = outcome.problems().map(item).chain(notes).collect();
        if !items.is_empty() {
            page += &format!("\n### {}\n\n{items}", plain(&outcome.suite.name));
        }
        if !outcome.differences.is_empty() {
            page +=
                &table(&Difference::TITLES, outcome.differences.iter().take(Difference::SHOWN).map(Difference::cells));
        }
    }
    page + &format!("\nLeafwise {VERSION} on {}.\n", plain(&summary.machine.to_string()))
}
