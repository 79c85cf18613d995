//! A small suite for clusters, and a run that a test can interfere with.

use std::fs::File;
use std::process::{Child, Command};

use crate::common::*;

/// A drag coefficient of second order. The rung with 20 cells first runs the file `trouble`.
pub fn drag(resources: &str) -> Project {
    let project = Project::with(&format!(
        "[external]\ncommand = ['sh', 'solver.sh', '{{cells}}', '{{out}}']\ninputs = ['solver.sh']\n\
         [ladder]\ncells = [10, 20, 40]\nreference = 'richardson'\n[gate]\norder = 2\n[slurm]\n{resources}"
    ));
    let script =
        "[ $1 = 20 ] && . ./trouble\nawk -v n=$1 'BEGIN { printf \"drag\\n%.17g\\n\", 1 + 1 / n / n }' > \"$2\"";
    project.write("suites/solver.sh", script);
    project.write("suites/trouble", "");
    project
}

pub fn under_nohup(command: &Command) -> Command {
    let mut nohup = Command::new("nohup");
    nohup.arg(command.get_program()).args(command.get_args()).current_dir(command.get_current_dir().unwrap());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => nohup.env(name, value),
            None => nohup.env_remove(name),
        };
    }
    nohup
}

/// A run in the background. Dropping it kills it.
pub struct Running<'a>(&'a Project, Child);

impl<'a> Running<'a> {
    pub fn start(project: &'a Project, mut command: Command) -> Running<'a> {
        let [out, err] = ["run.out", "run.err"].map(|name| File::create(project.path(name)).unwrap());
        Running(project, command.stdout(out).stderr(err).spawn().unwrap())
    }

    pub fn id(&self) -> u32 {
        self.1.id()
    }

    /// Waits until it has said these `words`.
    #[track_caller]
    pub fn says(&self, words: &str) {
        wait_for(|| self.0.read("run.err").contains(words));
    }

    #[track_caller]
    pub fn end(mut self) -> Ran {
        wait_for(|| self.1.try_wait().unwrap().is_some());
        let status = self.1.wait().unwrap().code().unwrap_or(-1);
        Ran { status, out: self.0.read("run.out"), err: self.0.read("run.err") }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = (self.1.kill(), self.1.wait());
        if std::thread::panicking() {
            println!("{}", self.0.read("run.err"));
        }
    }
}
