//! What blessing overwrites, and what it says.

use std::fs;
use std::path::PathBuf;

use super::project::{LINE, Line, Project, SUITE, assert_says};
use crate::golden::Goldens;
use crate::suite::Suite;

const GOLDEN: &str = "golden/heat.csv";

/// Why `suite` may not be blessed, or nothing.
fn refusal(project: &Project, suite: &Suite) -> String {
    let checked = Goldens::Bless(project.path("golden")).check_place(suite);
    checked.err().map(|error| project.shorten(&error.to_string())).unwrap_or_default()
}

/// The same suite, as a Rust test has it.
fn without_file(suite: &Suite) -> Suite {
    Suite { path: PathBuf::new(), ..suite.clone() }
}

/// Blesses `suite`, and cuts its golden down to what version 1 held.
fn bless_version_1(project: &Project, suite: &Suite) {
    project.bless(suite, &LINE);
    let old_line = |line: &str| match line {
        "# leafwise golden, version 2" => "# leafwise golden, version 1\n".to_owned(),
        _ if line.starts_with("# suite:") => String::new(),
        _ => line.split(',').take(5).collect::<Vec<_>>().join(",") + "\n",
    };
    project.write(GOLDEN, &project.read(GOLDEN).lines().map(old_line).collect::<String>());
}

#[test]
fn a_new_golden_names_its_suite_and_its_settings() {
    let project = Project::new();
    let advice = project.bless(&project.suite("suites/heat.toml", SUITE), &LINE);
    assert_eq!(advice, "blessed golden/heat.csv: new, 3 rows\n");
    let start = "# leafwise golden, version 2\n# suite: ../suites/heat.toml\n# gate.order = 2\n";
    assert!(project.read(GOLDEN).starts_with(start), "{}", project.read(GOLDEN));
}

#[test]
fn a_quick_ladder_has_a_golden_of_its_own() {
    let project = Project::new();
    let suite = Suite { quick: true, ..project.suite("heat.toml", SUITE) };
    assert_eq!(project.bless(&suite, &LINE), "blessed golden/quick/heat.csv: new, 3 rows\n");
    assert_says(&project.read("golden/quick/heat.csv"), "# suite: ../../heat.toml\n");
}

#[test]
fn a_golden_that_still_matches_is_left_alone() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    project.bless(&suite, &LINE);
    let before = project.read(GOLDEN);
    assert_eq!(project.bless(&suite, &Line { factor: 1.0 + 3e-7, ..LINE }), "unchanged golden/heat.csv\n");
    assert_eq!(project.read(GOLDEN), before);
}

#[test]
fn changed_numbers_are_listed_and_stored() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    project.bless(&suite, &LINE);
    let advice = project.bless(&suite, &Line { factor: 1.5, ..LINE });
    assert_says(&advice, "blessed golden/heat.csv:\n    10 numbers differ from the golden, by up to +5.00e-1");
    assert_says(&advice, "3.906250e-3  5.859375e-3  +5.00e-1");
    assert!(!advice.contains("warning") && !advice.contains("version") && !advice.contains("moved"), "{advice}");
    assert_says(&project.read(GOLDEN), ",5.85937500e-3,");
}

#[test]
fn a_looser_gate_is_warned_of() {
    let project = Project::new();
    project.bless(&project.suite("heat.toml", SUITE), &LINE);
    let advice = project.bless(&project.suite("heat.toml", &format!("{SUITE}tolerance = 0.2\n")), &LINE);
    assert_says(&advice, "now: gate.tolerance = 0.2\n");
    assert_says(&advice, "warning: this loosens the gate of heat: rates further from the order now pass");
}

#[test]
fn settings_that_cannot_be_read_back_are_warned_of() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    project.bless(&suite, &LINE);
    project.write(GOLDEN, &project.read(GOLDEN).replace("gate.order = 2", "gate.order = two"));
    assert_says(&project.bless(&suite, &LINE), "warning: this may loosen the gate of heat");
}

#[test]
fn a_damaged_golden_is_replaced() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    project.bless(&suite, &LINE);
    let whole = project.read(GOLDEN);
    project.write(GOLDEN, &format!("{whole}u,,128\n"));
    assert_says(&project.bless(&suite, &LINE), "expected a field, a slice, cells and finite numbers");
    assert_eq!(project.read(GOLDEN), whole);
}

#[test]
fn a_golden_follows_a_suite_that_has_moved() {
    let project = Project::new();
    project.bless(&project.suite("old/heat.toml", SUITE), &LINE);
    fs::remove_file(project.path("old/heat.toml")).unwrap();
    let advice = project.bless(&project.suite("new/heat.toml", SUITE), &LINE);
    assert_eq!(advice, "blessed golden/heat.csv:\n    its suite has moved\n");
    assert_says(&project.read(GOLDEN), "# suite: ../new/heat.toml\n");
}

#[test]
fn version_1_is_brought_up_to_date() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    bless_version_1(&project, &suite);
    let advice = project.bless(&suite, &LINE);
    assert_eq!(advice, "blessed golden/heat.csv:\n    from version 1 to 2, which holds moments of the solution\n");
    assert_says(&project.read(GOLDEN), "version 2");
}

#[test]
fn a_file_that_is_no_golden_or_a_newer_one_is_kept() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    for (text, cause) in [
        ("x,y\n1,2\n", "nothing was blessed: this file is not a golden"),
        ("# leafwise golden, version 3\n", "nothing was blessed: this golden is of version 3; upgrade"),
    ] {
        project.write(GOLDEN, text);
        assert_says(&refusal(&project, &suite), cause);
        assert_says(&project.apply(Goldens::Bless, &mut [LINE.run(&suite)]).unwrap_err().to_string(), cause);
        assert_eq!(project.read(GOLDEN), text);
        assert!(Goldens::Compare(project.path("golden")).check_place(&suite).is_ok());
    }
}

#[test]
fn the_golden_of_a_namesake_is_kept_even_if_damaged() {
    let project = Project::new();
    let (owner, namesake) = (project.suite("a/heat.toml", SUITE), project.suite("b/heat.toml", SUITE));
    project.bless(&owner, &LINE);
    project.write(GOLDEN, &(project.read(GOLDEN) + "damage"));
    assert_eq!(refusal(&project, &owner), "");
    assert_says(&refusal(&project, &namesake), "this is the golden of a/heat.toml; rename b/heat.toml, or");
    assert_says(&refusal(&project, &without_file(&namesake)), "this is the golden of a/heat.toml; rename heat, or");
}

#[test]
fn the_golden_of_a_rust_test_is_kept_from_a_suite_file() {
    let project = Project::new();
    let suite = project.suite("heat.toml", SUITE);
    project.bless(&without_file(&suite), &LINE);
    assert_eq!(refusal(&project, &without_file(&suite)), "");
    assert_says(&refusal(&project, &suite), "this is the golden of a Rust test");
}

#[test]
fn version_1_belongs_to_a_namesake_nearby_that_has_its_settings() {
    let project = Project::new();
    let changed = format!("{SUITE}tolerance = 0.05\n");
    bless_version_1(&project, &project.suite("a/heat.toml", SUITE));
    assert_says(&refusal(&project, &project.suite("b/heat.toml", &changed)), "this is the golden of a/heat.toml");

    // A suite with the golden's settings has as good a claim as any other.
    assert_eq!(refusal(&project, &project.suite("b/heat.toml", SUITE)), "");

    // Neither a namesake with other settings nor a suite of another name is an owner.
    project.suite("a/heat.toml", &changed);
    project.suite("a/wave.toml", SUITE);
    assert_eq!(refusal(&project, &project.suite("b/heat.toml", &changed)), "");
}
