//! The job that `init --ci gitlab` writes.

use std::process::Command;

use rstest::rstest;
use serde_json::Value;

use super::repository::{Machine, Origin, harmless, weakening, yaml};
use crate::common::*;

const URL: &str = "file:///a b/$(touch hit)";

fn job() -> Value {
    let project = Project::new();
    project.run("init --ci gitlab").expect(0, &[]);
    yaml(&project.read(".gitlab-ci.yml"))["leafwise"].clone()
}

/// GitLab runs all of a job's lines in one shell.
fn script(job: &Value) -> String {
    let parts = ["before_script", "script"].into_iter().flat_map(|part| job[part].as_array().unwrap());
    parts.map(|lines| format!("{}\n", lines.as_str().unwrap())).collect()
}

/// The job with its two blanks filled in, on a `revision` that has no merge request.
fn pipeline(origin: &Origin, revision: &str) -> (Machine, Command) {
    let job = job();
    assert_eq!(job["variables"]["GIT_DEPTH"].as_str(), Some("0"));
    assert_eq!(job["image"], concat!("rust:", env!("CARGO_PKG_RUST_VERSION")));
    let machine = Machine::check_out(origin, revision, "--no-tags");
    let mut shell = machine.shell(&script(&job));
    shell.env("LEAFWISE_URL", URL).env("LEAFWISE_COMMIT", "abc123");
    (machine, shell)
}

fn merge_request(origin: &Origin, is_merged: bool) -> (Machine, Command) {
    let (machine, mut shell) = pipeline(origin, if is_merged { "refs/pull/1/merge" } else { "topic" });
    shell.env("CI_MERGE_REQUEST_IID", "1").env("CI_MERGE_REQUEST_DIFF_BASE_SHA", origin.hash("topic^"));
    shell.env("CI_MERGE_REQUEST_TARGET_BRANCH_SHA", if is_merged { origin.hash("main") } else { String::new() });
    (machine, shell)
}

#[rstest]
#[case::harmless(harmless, "", 0)]
#[case::weakening(weakening, "", 1)]
#[case::labelled(weakening, "bug,allow-weaker", 0)]
#[case::other_labels(weakening, "dont-allow-weaker,allow-weaker-later,*,$(touch hit)", 1)]
fn a_weakening_needs_the_label(
    #[case] change: fn(&Project),
    #[case] labels: &str,
    #[case] status: i32,
    #[values(false, true)] is_merged: bool,
) {
    let (machine, mut shell) = merge_request(&Origin::with(change), is_merged);
    Ran::of(shell.env("CI_MERGE_REQUEST_LABELS", labels)).expect(status, &[]);
    let junit = machine.0.read(&format!("checkout/{}", job()["artifacts"]["reports"]["junit"].as_str().unwrap()));
    assert_eq!(junit.contains("<failure"), status == 1);
    assert_eq!(machine.git("status --porcelain"), "?? leafwise-report/");
}

#[test]
fn a_branch_has_no_base_and_says_so_and_leafwise_is_built_outside_the_checkout() {
    let (machine, mut shell) = pipeline(&Origin::with(harmless), "main");
    Ran::of(&mut shell).expect(0, &["has no base", "2 of 2"]);
    let call = machine.0.read("installs");
    assert!(call.contains(&format!(": install --locked --git {URL} --rev abc123 ")), "{call}");
    assert!(!call.contains("checkout") && call.ends_with("RUSTFLAGS=\n"), "{call}");
}

#[rstest]
#[case("CI_MERGE_REQUEST_DIFF_BASE_SHA", "", "GitLab names no base")]
#[case("LEAFWISE_URL", "REPLACE_WITH_URL", "Set LEAFWISE_URL")]
#[case("LEAFWISE_COMMIT", "REPLACE_WITH_COMMIT", "Set LEAFWISE_URL")]
fn a_job_that_cannot_compare_fails_and_keeps_no_committed_report(
    #[case] variable: &str,
    #[case] value: &str,
    #[case] words: &str,
) {
    let origin = Origin::with(|project| project.write("leafwise-report/summary.md", "## PASS"));
    let (machine, mut shell) = merge_request(&origin, false);
    let Ran { status, out, err } = Ran::of(shell.env(variable, value));
    assert!(status != 0 && format!("{out}{err}").contains(words), "{out}{err}");
    assert!(!machine.0.path("checkout/leafwise-report").exists());
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_script_passes_shellcheck() {
    let project = Project::new();
    project.write("job.sh", script(&job()));
    let mut shellcheck = Command::new(workspace().join("target/python/tools/bin/shellcheck"));
    Ran::of(shellcheck.arg("--shell=sh").arg(project.path("job.sh"))).expect(0, &[]);
}
