//! What the action makes of each event.

use rstest::rstest;

use super::action::Job;
use super::repository::{Origin, harmless, weakening};
use crate::common::*;

const MERGE: &str = "refs/pull/1/merge";
const NO_VERDICT: &str = "## FAIL: Leafwise reached no verdict";

fn pull_request(change: impl FnOnce(&Project)) -> (Origin, Job) {
    let origin = Origin::with(change);
    let job = Job::on("pull_request", &origin, MERGE);
    (origin, job)
}

/// Asserts that the job's page shows the report that was kept, and that this has the `verdict`.
#[track_caller]
fn assert_shown(job: &Job, verdict: &str) {
    let kept = std::fs::read_to_string(job.kept.as_ref().unwrap().join("summary.md")).unwrap();
    assert!(kept.starts_with(&format!("## {verdict}: ")) && job.summary() == kept, "{}", job.summary());
}

#[test]
fn a_harmless_change_passes_and_the_checkout_stays_clean() {
    let (_origin, mut job) = pull_request(harmless);
    assert_eq!(job.machine.git("rev-list --count HEAD"), "1");
    job.run().expect(0, &["2 of 2"]);
    assert_shown(&job, "PASS");
    assert_eq!(job.machine.git("status --porcelain --ignored"), "");
    assert!(!job.machine.0.read("checkout/.git/config").contains("the-token"));
    let build = concat!(": run ", env!("CARGO_PKG_RUST_VERSION"), " cargo install --locked ");
    assert!(job.machine.0.read("installs").contains(&format!("{}{build}", workspace().display())));
}

#[rstest]
#[case::unlabelled(false, 1, "FAIL")]
#[case::labelled(true, 0, "PASS")]
fn a_weakening_is_shown_and_needs_the_label(#[case] label: bool, #[case] status: i32, #[case] verdict: &str) {
    let (_origin, mut job) = pull_request(weakening);
    job.label(label);
    job.run().expect(status, &["weaker"]);
    assert_shown(&job, verdict);
    assert!(job.summary().contains("weaker"), "{}", job.summary());
}

#[test]
fn the_label_excuses_no_broken_solver() {
    let (_origin, mut job) = pull_request(|project| project.edit("suites/solver.sh", "/ n / n", "/ n"));
    job.label(true);
    job.run().expect(1, &["the order is too low"]);
    assert_shown(&job, "FAIL");
}

#[test]
fn what_main_has_given_up_meanwhile_is_not_held_against_a_pull_request() {
    let origin = Origin::with(|project| project.write("notes", ""));
    weakening(&origin.0);
    origin.commit_blessed();
    origin.merge();
    Job::on("pull_request", &origin, MERGE).run().expect(0, &[]);
}

#[rstest]
#[case::its_own_head("topic", 1, "weaker")]
#[case::the_target("main", 2, "The checkout is not this pull request")]
fn another_checkout_than_the_merge_hides_nothing(#[case] revision: &str, #[case] status: i32, #[case] words: &str) {
    let origin = Origin::with(weakening);
    let mut job = Job::on("pull_request", &origin, revision);
    job.export("GITHUB_SHA", origin.hash(MERGE));
    job.run().expect(status, &[words]);
}

#[rstest]
#[case("merge_group", MERGE, 1, "weaker")]
#[case("pull_request_target", "main", 2, "Use the event pull_request")]
#[case("pull_request", "topic", 2, "no merge commit")]
fn other_ways_to_merge_let_no_weakening_by(
    #[case] event: &str,
    #[case] revision: &str,
    #[case] status: i32,
    #[case] words: &str,
) {
    let origin = Origin::with(weakening);
    let mut job = Job::on(event, &origin, revision);
    job.run().expect(status, &[words]);
    assert!(job.summary().starts_with("## FAIL: "));
}

#[rstest]
fn an_event_without_a_base_says_so(#[values("push", "schedule")] event: &str) {
    let mut job = Job::on(event, &Origin::with(weakening), "topic");
    job.run().expect(0, &["::notice", "has no base"]);
    assert!(
        job.summary().starts_with(&format!("> The event {event} has no base")) && job.summary().contains("## PASS")
    );
}

#[test]
fn history_is_fetched_only_if_it_is_missing_and_a_failure_says_what_to_do() {
    let (origin, mut shallow) = pull_request(harmless);
    let mut deep = Job::on("pull_request", &origin, MERGE);
    deep.machine.git("fetch --unshallow");
    drop(origin);
    deep.run().expect(0, &[]);
    shallow.run().expect(2, &["::error", "fetch-depth: 0"]);
    assert!(shallow.summary().starts_with(NO_VERDICT) && shallow.kept.is_none());
}

/// Before a fetch, notes what git with the same settings would tell two servers that asked for a password.
const GIT: &str = r#"#!/bin/sh
PATH=${PATH#*:}
[ "$5" != fetch ] || for host in own other; do
    echo "url=https://$host.invalid/a/b" | git "$1" "$2" "$3" "$4" credential fill > "$HOME/$host"
done
exec git "$@"
"#;

#[test]
fn the_token_is_offered_to_the_jobs_own_server_only() {
    let (_origin, mut job) = pull_request(harmless);
    job.machine.install("git", GIT);
    job.export("GITHUB_SERVER_URL", "https://own.invalid".to_owned());
    job.run().expect(0, &[]);
    assert!(job.machine.0.read("own").contains("password=the-token\n"));
    assert_eq!(job.machine.0.read("other"), "");
}

#[rstest]
#[case::the_build_fails("bin/rustup", "#!/bin/sh\nexit 2")]
#[case::the_suite_is_faulty("checkout/suites/a.toml", "[")]
fn a_committed_report_is_never_shown(#[case] file: &str, #[case] text: &str) {
    let (_origin, mut job) = pull_request(|project| project.write(".gitignore", ""));
    assert!(job.machine.0.read("checkout/reports/verify/summary.md").starts_with("## PASS"));
    job.machine.0.write(file, text);
    job.run().expect(2, &[]);
    assert!(job.summary().starts_with("## FAIL: ") && !job.summary().contains("PASS"), "{}", job.summary());
    assert!(job.kept.is_none_or(|kept| !kept.starts_with(job.machine.0.path("checkout"))));
}

#[test]
fn odd_names_stay_names() {
    let odd = "-a b'\"; $(touch hit) `touch hit` $HOME *";
    let (_origin, mut job) = pull_request(|project| {
        for file in ["a.toml", "solver.sh"] {
            project.write(&format!("{odd}/{odd}/{file}"), project.read(&format!("suites/{file}")));
        }
        let mut bless = project.command("verify --bless --no-cache");
        Ran::of(bless.args([&format!("--golden={odd}s"), "--", odd]).current_dir(project.path(odd))).expect(0, &[]);
    });
    job.set("inputs.working-directory", odd);
    job.set("inputs.suites", &format!("\n  {odd}\n\n"));
    job.set("inputs.golden", &format!("{odd}s"));
    job.set("inputs.quick", "true");
    job.run().expect(0, &["1 of 1"]);
    assert_eq!(job.machine.git("status --porcelain --ignored"), "");
}

#[rstest]
#[case("inputs.suites", "suites\n--allow-weaker", "no suite found")]
#[case("inputs.suites", "suites --allow-weaker", "no suite found")]
#[case("inputs.quick", "true --allow-weaker", "must be true or false")]
fn no_input_becomes_a_flag(#[case] input: &str, #[case] text: &str, #[case] words: &str) {
    let (_origin, mut job) = pull_request(weakening);
    job.set(input, text);
    job.run().expect(2, &[words]);
}

/// The real cargo, with the compiler of these tests. What `cargo xtask verify` has built serves again.
const RUSTUP: &str = r#"#!/bin/sh
[ "$1" = run ] || exit 0
shift 3
HOME=$REAL_HOME PATH=${PATH#*:} exec cargo "$@" --offline --profile verify
"#;

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_action_builds_its_own_leafwise_whatever_the_project_says_about_rust() {
    let (_origin, mut job) = pull_request(|project| {
        weakening(project);
        project.write("rust-toolchain.toml", "[toolchain]\npath = '/no/such/toolchain'\n");
        project.write(".cargo/config.toml", "[build]\nrustc-wrapper = 'false'\n");
    });
    job.machine.install("rustup", RUSTUP);
    job.export("REAL_HOME", std::env::var("HOME").unwrap());
    for name in ["CARGO_HOME", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"] {
        std::env::var(name).into_iter().for_each(|value| job.export(name, value));
    }
    job.run().expect(1, &["Installed package `leafwise", "weaker"]);
    assert_shown(&job, "FAIL");
}
