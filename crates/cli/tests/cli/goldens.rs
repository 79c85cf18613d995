//! Blessing, and every way in which a golden can stop matching.

use rstest::rstest;

use crate::common::*;

fn blessed() -> Project {
    let project = Project::with(KERR);
    project.run("verify --bless").expect(0, &["blessed golden/a.csv: new"]);
    project
}

/// The golden with the l2 error in the row that starts with `row` multiplied by `factor`.
fn scaled(golden: &str, row: &str, factor: f64) -> String {
    let old = golden.split_once(row).unwrap().1.split(',').next().unwrap();
    replaced(golden, &format!("{row}{old}"), &format!("{row}{:e}", old.parse::<f64>().unwrap() * factor))
}

#[test]
fn a_missing_golden_fails() {
    Project::with(KERR).run("verify").expect(1, &["golden/a.csv is missing", "--bless"]);
}

#[test]
fn goldens_hold_on_other_threads_and_without_fused_multiply_add() {
    let project = blessed();
    let before = project.read("golden/a.csv");
    for machine in ["--threads 1", "--threads 5", "--simd off"] {
        project.run(&format!("verify --no-cache {machine}")).expect(0, &["matches"]);
    }
    project.run("verify --simd off --bless").expect(0, &["unchanged"]);
    assert_eq!(project.read("golden/a.csv"), before);
}

#[test]
fn differences_come_worst_first_and_blessing_says_what_it_changes() {
    let project = blessed();
    project
        .write("golden/a.csv", scaled(&scaled(&project.read("golden/a.csv"), "\nN,3,64,", 1.0001), "\nK,2,32,", 2.0));
    let out = project.run("verify").expect(1, &["2 numbers differ", "old", "new", "-5.00e-1", "-1.00e-4"]).out;
    assert!(out.find("K, z = 2, 32 cells, l2").unwrap() < out.find("N, z = 3, 64 cells, l2").unwrap());
    project.run("verify --bless").expect(0, &["blessed golden/a.csv:", "K, z = 2, 32 cells"]);
    project.run("verify").expect(0, &[]);
}

#[rstest]
#[case::empty(|_: &str| String::new(), "not a golden")]
#[case::no_rows(|text: &str| text[..text.find("\nN,").unwrap()].to_owned(), "has no rows")]
#[case::a_row_less(|text: &str| text.trim_end().rsplit_once('\n').unwrap().0.to_owned(), "1 row of this run that the golden lacks")]
#[case::a_row_more(|text: &str| format!("{text}N,9,64,1e-3,1e-3\n"), "1 row of the golden that this run lacks")]
#[case::a_row_twice(|text: &str| format!("{text}{}\n", text.lines().last().unwrap()), "a row twice")]
#[case::nan(|text: &str| scaled(text, "\nN,3,64,", f64::NAN), "finite numbers")]
#[case::infinity(|text: &str| scaled(text, "\nN,3,64,", f64::INFINITY), "finite numbers")]
#[case::zero(|text: &str| scaled(text, "\nN,3,64,", 0.0), "1 number differs")]
#[case::newer(|text: &str| text.replace("version 1", "version 2"), "version 1")]
fn a_damaged_golden_fails(#[case] damage: fn(&str) -> String, #[case] words: &str) {
    let project = blessed();
    project.write("golden/a.csv", damage(&project.read("golden/a.csv")));
    project.run("verify").expect(1, &[words]);
}

#[test]
fn a_suite_that_has_changed_or_gone_is_reported() {
    let project = blessed();
    project.edit("suites/a.toml", "tolerance = 0.1", "tolerance = 0.5");
    project.run("verify").expect(1, &["suite has changed", "was: gate.tolerance = 0.1", "now: gate.tolerance = 0.5"]);
    std::fs::rename(project.path("suites/a.toml"), project.path("suites/b.toml")).unwrap();
    project.run("verify --bless").expect(1, &["the suite of golden/a.csv has gone"]);
    project.run("verify b").expect(0, &[]);
}

#[test]
fn nothing_is_blessed_while_any_gate_fails() {
    let project = Project::with(KERR);
    project.write("suites/b.toml", replaced(KERR, "order = 2", "order = 3"));
    project.run("verify --bless").expect(1, &["Nothing was blessed"]);
    assert!(!project.path("golden").exists());
}

#[test]
fn noise_is_not_stored() {
    let golden = std::fs::read_to_string(workspace().join("golden/brill-lindquist.csv")).unwrap();
    let zero: Vec<_> = golden.lines().filter(|line| line.starts_with("kx,")).collect();
    assert!(!zero.is_empty() && zero.iter().all(|line| line.ends_with("round-off,round-off")));
}
