//! The jobs that `init --ci` writes. `tests/interop/forge` runs them.

use rstest::rstest;

use crate::common::*;

#[rstest]
#[case("github", ".github/workflows/leafwise.yml")]
#[case("gitlab", ".gitlab-ci.yml")]
fn a_job_is_added_to_a_project_and_never_replaced(#[case] service: &str, #[case] file: &str) {
    let (project, init) = (Project::with(KERR), format!("init --ci {service}"));
    let ran = project.run(&init).expect(0, &[&format!("FAILS until you edit {file}"), "REPLACE_WITH_", "code owner"]);
    assert_eq!(ran.out.matches("wrote").count(), 1);
    assert!(!project.run(&init).expect(0, &[]).out.contains("wrote"));

    project.edit(file, "REPLACE_WITH_COMMIT", "abc123");
    project.run(&format!("{init} --external")).expect(2, &[file, "overwritten"]);
    assert!(project.read(file).contains("abc123") && !project.path("suites/heat.toml").exists());
}

#[test]
fn a_pipeline_that_is_there_is_left_to_include_the_job() {
    let (project, pipeline) = (Project::new(), "build:\n  script: make\n");
    project.write(".gitlab-ci.yml", pipeline);
    project.run("init --ci gitlab").expect(0, &["- local: .gitlab/leafwise.yml"]);
    assert!(project.read(".gitlab-ci.yml") == pipeline && project.read(".gitlab/leafwise.yml").contains("--base"));
}

#[rstest]
#[case("--external", "heat")]
#[case("--from u_2.csv", "u")]
fn a_job_comes_with_a_new_suite(#[case] flags: &str, #[case] suite: &str) {
    let project = Project::new();
    project.write("u_2.csv", "x,u\n0,0\n0.5,1\n1,4\n");
    project.run(&format!("init own --ci github {flags}")).expect(0, &["leafwise verify", "REPLACE_WITH_"]);
    assert!(project.path(&format!("own/suites/{suite}.toml")).is_file());
    assert!(project.read("own/.github/workflows/leafwise.yml").contains("pull_request"));
}

#[rstest]
#[case("--ci jenkins", "github, gitlab")]
#[case("--ci github --binary", "cannot be used with")]
#[case("--ci github --from gone.csv", "gone.csv")]
fn nothing_is_written_for_a_request_that_cannot_be_met(#[case] flags: &str, #[case] words: &str) {
    let project = Project::new();
    project.run(&format!("init {flags}")).expect(2, &[words]);
    assert_eq!(project.path("").read_dir().unwrap().count(), 0);
}
