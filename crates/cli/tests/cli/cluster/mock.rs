//! A project with `slurm.sh` in the place of Slurm's commands.

use std::process::Command;

use super::drag::{Running, drag};
use crate::common::*;

/// Makes `sbatch` leave its tasks pending until the test runs them.
pub const HOLD: &str = "reason=Priority";

pub struct Mock(pub Project);

impl std::ops::Deref for Mock {
    type Target = Project;

    fn deref(&self) -> &Project {
        &self.0
    }
}

impl Mock {
    /// The suite [`drag`]. `sbatch` first runs the shell text `before`, and by default runs the tasks at once.
    pub fn new(resources: &str, before: &str) -> Mock {
        let mock = Mock(drag(resources));
        mock.write("slurm/before-sbatch", before);
        let script = workspace().join("crates/cli/tests/cli/cluster/slurm.sh");
        for name in ["sbatch", "squeue", "scancel", "sinfo", "node"] {
            std::os::unix::fs::symlink(&script, mock.path("slurm").join(name)).unwrap();
        }
        mock
    }

    /// Adds copies of the suite, whose rungs may all run at once.
    pub fn multiply(&self, names: &str) {
        self.edit("suites/a.toml", "inputs", "parallel = true\ninputs");
        names.split(' ').for_each(|name| self.write(&format!("suites/{name}.toml"), self.read("suites/a.toml")));
    }

    pub fn submitter(&self) -> Command {
        let mut command = self.command("verify --no-golden --executor slurm");
        command.env("PATH", format!("{}:{}", self.path("slurm").display(), std::env::var("PATH").unwrap()));
        command
    }

    pub fn verify(&self) -> Ran {
        self.start().end()
    }

    pub fn start(&self) -> Running<'_> {
        Running::start(self, self.submitter())
    }

    /// Runs these tasks of an array. The first task has the finest rung.
    pub fn run_tasks(&self, array: usize, tasks: std::ops::Range<usize>) {
        for index in tasks {
            Ran::of(Command::new(self.path("slurm/node")).args([array, index].map(|n| n.to_string()))).expect(0, &[]);
        }
    }

    /// The calls of one command so far.
    pub fn calls(&self, name: &str) -> Vec<String> {
        let calls = std::fs::read_to_string(self.path("slurm/calls")).unwrap_or_default();
        calls.lines().filter(|call| call.starts_with(name)).map(str::to_owned).collect()
    }

    /// The folder of the first task of the first array, from the project's.
    pub fn first_folder(&self) -> String {
        let folders = self.read("slurm/folders");
        let first = folders.lines().next().unwrap();
        first[first.find(".leafwise").unwrap()..].to_owned()
    }
}
