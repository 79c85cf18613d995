//! The program's text, held against `golden/snapshots`. `cargo xtask verify --bless` refreshes it.

#[path = "cli/common.rs"]
mod common;

use common::*;

fn snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(workspace().join("golden/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.set_description("If this change is intended, run `cargo xtask verify --bless`.");
    settings.bind(|| insta::assert_snapshot!(name, with_slashes(text)));
}

/// `text` with each number that has a fraction replaced: those are the numeric goldens' business.
/// Their widths set the alignment, so that goes too.
fn without_fractions(text: &str) -> String {
    let word = |word: &str| {
        let number = word.trim_matches(|c: char| !c.is_ascii_digit());
        if number.contains('.') && number.parse::<f64>().is_ok() {
            word.replace(number, "#").replace("-#", "#")
        } else {
            word.to_owned()
        }
    };
    text.lines().map(|line| line.split_whitespace().map(word).collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn help() {
    let help = |command| Project::new().run(command).expect(0, &[]).out;
    snapshot(
        "help",
        &["--help", "verify --help", "solve --help", "rates --help", "figures --help", "init --help"]
            .map(help)
            .join("\n"),
    );
    assert!(help("completions bash").contains("--no-golden"));
}

#[test]
fn verdicts() {
    let project = Project::with(KERR);
    project.run("verify --bless").expect(0, &[]);
    project
        .write("suites/b.toml", replaced(KERR, "order = 2", "order = 3\nfields = [\"N\"]\nmax_error = { K = 1e-9 }"));
    snapshot("verdicts", &without_fractions(&project.run("verify").expect(1, &[]).out));
    let markdown = project.read("reports/verify/summary.md");
    snapshot("summary-md", &without_fractions(markdown.rsplit_once("\nLeafwise").unwrap().0));
}

#[test]
fn solve() {
    let project = Project::new();
    project.copy("suites/binary.toml", "binary.toml");
    snapshot(
        "solve",
        &without_fractions(&project.run("solve binary.toml --cells 96 --estimate-error").expect(0, &[]).out),
    );
}

#[test]
fn bad_suite() {
    snapshot("bad-suite", &Project::with(&replaced(KERR, "spin", "spn")).run("verify").expect(2, &[]).err);
}
