//! What commit 734d67f added to the promises of the first release.

#[cfg(unix)]
mod files;
mod harness;
mod solver;

use std::path::Path;

use crate::common::{Project, workspace};

/// A project that holds a copy of `data`.
fn project() -> Project {
    let project = Project::new();
    copy_folder(&project, Path::new(""));
    project
}

fn copy_folder(project: &Project, folder: &Path) {
    let data = workspace().join("crates/cli/tests/released/second/data");
    for entry in data.join(folder).read_dir().unwrap().map(Result::unwrap) {
        let name = folder.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(project, &name);
        } else {
            project.write(name.to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
    }
}
