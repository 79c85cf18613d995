//! Solvers that a careless judge would get wrong, played by `faults/solver.awk`.

use rstest::rstest;

use crate::common::*;

fn project(name: &str) -> Project {
    let project = Project::new();
    project.copy("crates/cli/tests/cli/faults/solver.awk", "suites/solver.awk");
    project.copy(&format!("crates/cli/tests/cli/faults/{name}.toml"), "suites/a.toml");
    project
}

fn run_with(project: &Project, args: &str, variable: &str, value: &str) -> Ran {
    Ran::of(project.command(args).env(variable, value))
}

#[rstest]
#[case("formula", 1, &["FAIL order of u: plateau"])]
#[case("odd-nodes", 1, &["FAIL values of u", "up to 1.0e3"])]
#[case("loose", 1, &["FAIL order of u: plateau"])]
#[case("huge", 1, &["INCONCLUSIVE: 0 of 1", "as large as the solution"])]
#[case("zero", 1, &["INCONCLUSIVE: 0 of 1", "order of u", "zero everywhere"])]
#[case("digits", 1, &["INCONCLUSIVE: 0 of 1", "too few digits"])]
#[case("tiny", 0, &["zero to round-off: v"])]
fn each_gets_its_verdict(#[case] name: &str, #[case] status: i32, #[case] words: &[&str]) {
    project(name).run("verify --no-golden").expect(status, words);
}

#[rstest]
#[case("stuck-corner", "largest error of u has order 0.85 only, and sits near (x, y) = (0, 0)")]
#[case("one-row", "y has one node")]
fn a_caution_is_in_every_report(#[case] name: &str, #[case] words: &str) {
    let project = project(name);
    project.run("verify --no-golden").expect(0, &["caution", words]);
    project.assert_every_report_says(words);
}

#[test]
fn a_field_in_tiny_units_is_not_taken_for_round_off() {
    let project = project("tiny");
    project.edit("suites/a.toml", "scale.v = 1", "");
    project.edit("suites/a.toml", "v = \"0\"", "v = \"1e-18 * cos(x)\"");
    project.run("verify --no-golden").expect(1, &["order of v"]);
}

#[rstest]
#[case::one_node("n == 64 && i == 7 && j == 9", "u += 1e-3", "near (x, y) = (0.109375, 0.140625)")]
#[case::one_row("n == 64 && j == 63", "u += 5e-4", "values of u")]
fn any_value_of_the_finest_rung_can_fail(#[case] place: &str, #[case] fault: &str, #[case] words: &str) {
    let project = project("odd-nodes");
    project.edit("suites/solver.awk", "n == 64 && (i % 2 || j % 2)) u = 999", &format!("{place}) {fault}"));
    project.run("verify --no-golden").expect(1, &[words]);
}

#[rstest]
#[case::kink("u += sqrt((x - 0.4) ^ 2)")]
#[case::jump("u += x > 0.4")]
fn a_rough_solution_has_no_stray_values(#[case] roughness: &str) {
    let project = project("odd-nodes");
    project.edit("suites/solver.awk", "n == 64 && (i % 2 || j % 2)) u = 999", &format!("1) {roughness}"));
    project.run("verify --no-golden").expect(0, &[]);
}

#[test]
fn a_golden_holds_a_field_that_no_gate_watches() {
    let project = project("ungated-field");
    project.run("verify --bless").expect(0, &[]);
    run_with(&project, "verify", "FAULT", "scaled").expect(1, &["v, 64 cells, l2"]);
}

#[rstest]
#[case::scaled("v = (x", "v = 1000 * (x")]
#[case::huge_constant("+ 1 + 0.01 / n", "+ 1e15")]
#[case::once_zero("%.17g,0,", "%.17g,5,")]
#[case::once_noise("1e-12 * sin", "sin")]
fn so_does_a_golden_of_version_1(#[case] from: &str, #[case] to: &str) {
    let project = Project::new();
    for file in ["suites/grid.toml", "suites/grid.awk", "golden/grid.csv"] {
        project.copy(&format!("crates/cli/tests/released/data/{file}"), file);
    }
    project.edit("suites/grid.awk", from, to);
    project.run("verify").expect(1, &["FAIL golden", "differ from the golden"]);
}

#[rstest]
#[case::flipped("u = -u")]
#[case::shifted("u += 1e-6")]
#[case::mirrored("u += cos(x + 1 - y) - cos(x + y)")]
#[case::short_wave("u += 1e-6 * cos(8 * atan2(0, -1) * x)")]
fn a_golden_sees_what_differences_between_rungs_cannot(#[case] change: &str) {
    let project = project("odd-nodes");
    project.edit("suites/solver.awk", "n == 64 && (i % 2 || j % 2)) u = 999", "0) u = 999");
    project.run("verify --bless").expect(0, &[]);
    project.edit("suites/solver.awk", "0) u = 999", &format!("1) {change}"));
    let ran = project.run("verify").expect(1, &["of the finest rung", "Every gate passes"]);
    assert!(!ran.out.contains(", l2"), "{}", ran.out);
}

#[test]
fn a_tolerance_allows_for_noise_and_no_more() {
    let project = project("noise");
    project.run("verify --bless").expect(0, &[]);
    run_with(&project, "verify", "SEED", "2").expect(1, &["from the golden"]);
    project.edit("suites/a.toml", "[gate]", "[golden]\ntolerance = 1e-3\n[gate]");
    project.run("verify --bless").expect(0, &["loosens the gate of a: numbers further from the golden now match"]);
    run_with(&project, "verify", "SEED", "2").expect(0, &["matches"]);
    project.edit("suites/solver.awk", "cos(x) / 10", "cos(x) / 9.9");
    project.run("verify").expect(1, &["from the golden"]);
    project.edit("suites/a.toml", "1e-3", "1");
    project.run("verify").expect(2, &["below 1"]);
}

#[test]
fn noise_is_stored_as_noise() {
    let project = project("tiny");
    project.run("verify --bless").expect(0, &[]);
    assert!(project.read("golden/a.csv").contains("\nv,,64,round-off,round-off,"));
    run_with(&project, "verify", "SEED", "2").expect(0, &["matches"]);
}
