//! Nothing goes unchecked unless the suite declares it or the data prove it harmless.

use rstest::rstest;

use crate::common::*;

const WAVE: &str = "exact.u = \"sin(2*pi*(x - t))\"";
const ONLY_U: &str = "fields = [\"u\"]";

/// A suite for `excuses/wave.awk`. Its reference is exact if it has `exact` solutions.
fn project(fault: &str, exact: &str, gate: &str) -> Project {
    let reference = if exact.is_empty() { "richardson" } else { "exact" };
    let project = Project::with(&format!(
        "[external]\ncommand = [\"awk\", \"-v\", \"n={{cells}}\", \"-v\", \"fault={fault}\", \"-f\", \"wave.awk\"]\n\
         output = \"stdout\"\ncoordinates = [\"t\", \"x\"]\n{exact}\n\
         [ladder]\ncells = [16, 32, 64, 128]\nreference = \"{reference}\"\n[gate]\norder = 2\n{gate}\n"
    ));
    project.copy("crates/cli/tests/cli/excuses/wave.awk", "suites/wave.awk");
    project
}

#[rstest]
#[case::only_initial_data_are_shared("own-steps", "", "fields = [\"u\"]\nt = [0, 1]", "cannot be compared")]
#[case::first_order_at_its_own_times("own-steps", WAVE, "t = [0, 1]", "the order is too low")]
#[case::different_ends("capped", WAVE, "", "say by how much with `gate.end_tolerance`")]
#[case::ends_further_apart_than_declared("capped", WAVE, "end_tolerance = 0.1", "did the solver stop early")]
#[case::window_not_reached("gives-up", WAVE, "t = [0, 1]", "end at t = 0.25, and the gate's window at 1")]
#[case::first_snapshot_of_zeros("unfilled", WAVE, "", "FAIL order of u")]
#[case::small_field_that_diverges("volts", "", "", "FAIL order of v")]
#[case::noise_without_a_scale("noise", "", "", "`gate.scale.v`")]
#[case::noise_above_its_scale("noise", "", "scale.v = 1e-12", "order of v")]
#[case::constant_without_an_exact_solution("none", "", "", "give exact solutions, or list the other fields")]
#[case::scale_of_no_field("none", WAVE, "scale.w = 1", "the gate names `w`")]
fn these_do_not_pass(#[case] fault: &str, #[case] exact: &str, #[case] gate: &str, #[case] words: &str) {
    project(fault, exact, gate).run("verify --no-golden").expect(1, &[words]);
}

#[rstest]
#[case::initial_data("none", "", ONLY_U, "within the worst error over time: u at t = 0")]
#[case::terminal_data("backward", "", ONLY_U, "within the worst error over time: u at t = 1")]
#[case::unchosen_field("none", "", ONLY_U, "leaves them out: v")]
#[case::unread_field("backward", WAVE, "", "written by the solver but not read: v")]
#[case::exact_constant("none", "exact = { u = \"sin(2*pi*(x - t))\", v = \"1\" }", "", "exact to round-off: v")]
#[case::declared_scale("noise", "", "scale.v = 1", "measured against a declared scale: v against 1")]
#[case::declared_window("unfilled", WAVE, "t = [0.5, 1]", "as outside the window 0.5 ≤ t ≤ 1: 1 time of 4")]
#[case::declared_ends("capped", WAVE, "end_tolerance = 1", "may end at times up to 1 apart")]
fn every_report_says_what_was_left_out(
    #[case] fault: &str,
    #[case] exact: &str,
    #[case] gate: &str,
    #[case] words: &str,
) {
    let project = project(fault, exact, gate);
    project.run("verify --no-golden").expect(0, &[]);
    project.assert_every_report_says(words);
}

#[rstest]
#[case("scale.v = 0", "scale")]
#[case("end_tolerance = -1", "end_tolerance")]
#[case("[[gate.check]]\nscale.v = 1", "belongs in [gate]")]
fn a_declaration_that_makes_no_sense_is_refused(#[case] gate: &str, #[case] words: &str) {
    project("none", WAVE, gate).run("verify --no-golden").expect(2, &["a.toml", words]);
}

#[rstest]
#[case("", 1, &["block0.csv", "block1.csv", "pick"])]
#[case("pick = \"first\"", 1, &["plateau"])]
#[case("pick = \"last\"", 0, &["not read", "block0.csv"])]
fn of_several_files_the_suite_must_pick_one(#[case] pick: &str, #[case] status: i32, #[case] words: &[&str]) {
    let project = Project::with(&format!(
        "[external]\noutput = \"{{cells}}/block*.csv\"\n{pick}\nexact.u = \"1\"\n\
         [ladder]\ncells = [8, 16, 32]\nreference = \"exact\"\n[gate]\norder = 2\n"
    ));
    for cells in [8, 16, 32] {
        let error = 1.0 / f64::from(cells * cells) / 3.0;
        project.write(&format!("suites/{cells}/block0.csv"), format!("u\n{}\n", 1.1 + error));
        project.write(&format!("suites/{cells}/block1.csv"), format!("u\n{}\n", 1.0 + error));
    }
    project.run("verify --no-golden").expect(status, words);
}
