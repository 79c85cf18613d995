//! The file of `init --ci`.

use std::path::Path;

use crate::args::Service;

const GITHUB: &str = include_str!("../../assets/ci/github.yml");
const GITLAB: &str = include_str!("../../assets/ci/gitlab.yml");

/// GitLab reads only this file, so a project that has one must include ours from it.
const PIPELINE: &str = ".gitlab-ci.yml";
const INCLUDED: &str = ".gitlab/leafwise.yml";

/// The path of the job's file in the project `dir`, and its text.
pub fn file(service: Service, dir: &Path) -> (&'static str, &'static str) {
    match service {
        Service::Github => (".github/workflows/leafwise.yml", GITHUB),
        Service::Gitlab if has_other_pipeline(dir) => (INCLUDED, GITLAB),
        Service::Gitlab => (PIPELINE, GITLAB),
    }
}

/// Whether the project has a pipeline without our job.
fn has_other_pipeline(dir: &Path) -> bool {
    std::fs::read_to_string(dir.join(PIPELINE)).is_ok_and(|text| !text.lines().any(|line| line == "leafwise:"))
}

/// What is left for the user to do about the file `name`.
pub fn advice(name: &str) -> String {
    let include = format!("Add `- local: {INCLUDED}` to the list `include:` in {PIPELINE}, which was left as it is.\n");
    format!(
        "{}The job FAILS until you edit {name}: where it says REPLACE_WITH_, name the repository\n\
         from which you got Leafwise, and one of its commits. Then commit it with your suites and their goldens,\n\
         and give it a code owner.\n",
        if name == INCLUDED { &include } else { "" }
    )
}
