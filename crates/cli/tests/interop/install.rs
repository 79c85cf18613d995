//! The program as a user gets it. These tests see the last commit, and not changes since.

use std::process::Command;

use crate::common::*;

/// The dependencies that `cargo xtask verify` has built serve again.
fn cargo(args: &str, project: &Project) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(args.split(' ')).args(["--locked", "--target-dir"]).arg(workspace().join("target"));
    cargo.current_dir(project.path(""));
    cargo
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn installed_from_git_it_works_outside_the_checkout() {
    let (project, url) = (Project::new(), format!("file://{}", workspace().display()));
    Ran::of(cargo("install leafwise --profile verify --root .", &project).args(["--git", &url])).expect(0, &[]);
    let installed = |args: &str| {
        Ran::of(Command::new(project.path("bin/leafwise")).args(args.split(' ')).current_dir(project.path("")))
    };
    installed("init").expect(0, &["kerr.toml"]);
    installed("verify").expect(0, &["5 of 5", "matches"]);
    project.edit("suites/kerr.toml", "[gate]\norder = 2", "[gate]\norder = 3");
    installed("verify kerr").expect(1, &["the order is too low"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_checkout_without_symbolic_links_builds() {
    let project = Project::new();
    let mut git = Command::new("git");
    Ran::of(git.args(["clone", "--config", "core.symlinks=false"]).arg(workspace()).arg(project.path("")))
        .expect(0, &[]);
    assert!(project.path("crates/cli/assets/suites").is_file());
    Ran::of(&mut cargo("check --workspace", &project)).expect(0, &[]);
}
