//! `index.html`: one page that needs no other file, no script and no network.

use leafwise_util::format::{count, list, printable, short};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::against;
use super::notes::notes;
use super::pictures::Pictures;
use super::summary::{Summary, TITLES, VERSION, loud, row, worst_first};
use crate::base::Changes;
use crate::judge::{Check, Verdict};
use crate::outcome::{Difference, Outcome};

pub fn page(summary: &Summary, pictures: &[Pictures]) -> String {
    let order = worst_first(&summary.outcomes);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Leafwise: " (summary.headline()) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 class=(summary.verdict()) { (summary.headline()) }
                p { "Leafwise " (VERSION) " on " (summary.machine) "." }
                @if let Some(base) = &summary.base { (changes(base, pictures)) h2 { "This run" } }
                .scroll { table {
                    tr { @for title in TITLES { th { (title) } } }
                    @for &index in &order {
                        @let outcome = &summary.outcomes[index];
                        tr {
                            td { a href={ "#suite-" (index) } { (outcome.suite.name) } }
                            td { (badge(outcome.verdict())) }
                            @for cell in &row(outcome)[2..] { td { (cell) } }
                        }
                    }
                } }
                (checks(summary.others.iter()))
                @for &index in &order { (suite(index, &summary.outcomes[index], &pictures[index])) }
            }
        }
    };
    page.into_string()
}

fn changes(changes: &Changes, pictures: &[Pictures]) -> Markup {
    let ran = changes.suites.iter().filter_map(|change| change.outcome);
    let ladders: Vec<_> = ran.filter_map(|index| pictures[index].against_base.clone()).collect();
    html! { section #base {
        h2 { (against::heading(changes)) }
        p { (against::conclusion(changes)) }
        ul { @for check in changes.checks() {
            li class=(if changes.base.allow_weaker { Verdict::Inconclusive } else { Verdict::Fail }) {
                span.badge { (against::label(&check)) } " " strong { (check.subject) } ": " (check.reason)
            }
        } }
        (table(&against::TITLES, changes.suites.iter().map(against::row)))
        p { (against::CAPTION) }
        (plots("Both ladders", &ladders))
    } }
}

fn table(titles: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Markup {
    html! { .scroll { table {
        tr { @for title in titles { th { (title) } } }
        @for row in rows { tr { @for cell in row { td { (cell) } } } }
    } } }
}

fn badge(verdict: Verdict) -> Markup {
    html! { span class={ "badge " (verdict) } { (loud(verdict)) } }
}

fn checks<'a>(checks: impl Iterator<Item = &'a Check>) -> Markup {
    html! { ul { @for check in checks {
        li class=(check.verdict) { (badge(check.verdict)) " " strong { (check.subject) } ": " (check.reason) }
    } } }
}

fn plots(heading: &str, panels: &[(String, String)]) -> Markup {
    html! { @if !panels.is_empty() {
        h3 { (heading) }
        .plots { @for (title, url) in panels { img alt=(title) src=(url); } }
    } }
}

fn suite(index: usize, outcome: &Outcome, pictures: &Pictures) -> Markup {
    let suite = &outcome.suite;
    let passed: Vec<_> = outcome.checks.iter().filter(|check| check.verdict == Verdict::Pass).collect();
    html! { section id={ "suite-" (index) } {
        h2 { (suite.name) " " (badge(outcome.verdict())) }
        p {
            (list(suite.cells())) " cells; " (suite.reference.name()) " reference; order " (suite.gate.main().expected)
            @if let Some([low, high]) = suite.gate.main().window { " for " (short(low)) " ≤ " (suite.gate.slicing.coordinate) " ≤ " (short(high)) }
            "."
        }
        (checks(outcome.problems()))
        @for note in notes(outcome) { p.note { (note) } }
        @if !outcome.differences.is_empty() {
            h3 { "Differences from the golden, worst first" }
            (table(&Difference::TITLES, outcome.differences.iter().take(Difference::SHOWN).map(Difference::cells)))
            @if outcome.differences.len() > Difference::SHOWN { p { "All " (outcome.differences.len()) " are in summary.json." } }
        }
        @if !passed.is_empty() { details { summary { (count(passed.len(), "check", "checks")) " passed" } (checks(passed.into_iter())) } }
        @if !suite.text.is_empty() { details { summary { "Parameters" } pre { (printable(&suite.text)) } } }
        @for (heading, panels) in &pictures.sections { (plots(heading, panels)) }
    } }
}
