//! Command lines that do not say what they seem to.

use rstest::rstest;

use crate::common::*;

/// A project with the suites `a` and `slow/b`, which pass, and the faulty suite `more/c`.
fn project() -> Project {
    let suite = |folder: &str| {
        format!(
            "[external]\noutput = '{folder}{{cells}}.csv'\nexact.u = 1\n\
             [ladder]\ncells = [8, 16, 32]\nreference = 'exact'\n[gate]\norder = 2\n"
        )
    };
    let project = Project::with(&suite(""));
    project.write("suites/slow/b.toml", suite("../"));
    project.write("more/c.toml", "[ladder");
    for cells in [8.0_f64, 16.0, 32.0] {
        project.write(&format!("suites/{cells}.csv"), format!("u\n{:.16e}\n", 1.0 + cells.powi(-2) / 3.0));
    }
    project.run("verify --no-golden").expect(0, &[]);
    project
}

#[rstest]
fn a_suite_is_not_taken_for_the_folder_of_the_cache(
    #[values("a", "b", "suites/a.toml", "suites/slow", "more/c.toml")] suite: &str,
) {
    let project = project();
    project.run(&format!("verify --no-golden --cache {suite}")).expect(2, &[&format!("write `{suite} --cache`")]);
    project.assert_reported("fail");
}

#[rstest]
#[case("a --cache")]
#[case("--cache=a")]
#[case("--cache kept a")]
#[case("--cache more")]
fn a_cache_that_leaves_no_doubt_is_taken(#[case] words: &str) {
    project().run(&format!("verify --no-golden {words}")).expect(0, &["1 of 1"]);
}

#[rstest]
#[case("rates verify --bogus", "pass")]
#[case("--threads 1 solve verify --bogus", "pass")]
#[case("init --from verify --bogus", "pass")]
#[case("help verify bogus", "pass")]
#[case("ratse verify", "pass")]
#[case("verify --out elsewhere --bogus", "pass")]
#[case("verify --help", "pass")]
#[case("verify --bogus", "fail")]
#[case("verify rates --bogus", "fail")]
#[case("--threads 0 verify", "fail")]
#[case("--quick verify", "fail")]
#[case("--threads verify", "fail")]
fn only_a_line_that_was_meant_to_verify_takes_the_verdict_back(#[case] words: &str, #[case] verdict: &str) {
    let project = project();
    project.run(words).expect(if words.ends_with("--help") { 0 } else { 2 }, &[]);
    project.assert_reported(verdict);
}
