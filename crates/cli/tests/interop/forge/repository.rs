//! A repository with a pull request, and a machine that checks it out.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::Value;

use crate::common::*;

const SUITE: &str = "[external]\ncommand = ['sh', 'solver.sh', '{cells}']\noutput = 'stdout'\n\
                     [ladder]\ncells = [10, 20, 40]\nreference = 'richardson'\n[gate]\norder = 2\n";
const SOLVER: &str = "awk -v n=$1 'BEGIN { printf \"drag\\n%.17g\\n\", 1 + 1 / n / n }'\n";

/// Takes the place of a build: it notes how it was called, and installs the program under test.
const INSTALLER: &str = r#"#!/bin/sh
echo "$(pwd -P): $* with RUSTFLAGS=$RUSTFLAGS" >> "$HOME/installs"
while [ $# -gt 1 ]; do
    [ "$1" != --root ] || { mkdir "$2/bin" && ln -s "$BUILT" "$2/bin/leafwise"; }
    shift
done
"#;

pub fn harmless(project: &Project) {
    project.edit("suites/a.toml", "[gate]", "# A remark.\n[gate]");
}

/// Breaks the solver, and makes the suite and the golden agree with that.
pub fn weakening(project: &Project) {
    project.edit("suites/solver.sh", "/ n / n", "/ n");
    project.edit("suites/a.toml", "order = 2", "order = 1");
    project.run("verify --bless --no-cache").expect(0, &[]);
}

pub fn yaml(text: &str) -> Value {
    serde_norway::from_str(text).unwrap()
}

/// A command that knows nothing of the user's settings, nor of a service that runs these tests.
fn bare(program: &str, home: &Project) -> Command {
    let mut command = Command::new(program);
    command.env_clear().env("PATH", format!("{}:{}", home.path("bin").display(), std::env::var("PATH").unwrap()));
    command.env("HOME", home.path("")).env("TMPDIR", home.path("")).env("GIT_CONFIG_NOSYSTEM", "1");
    command
}

fn git(home: &Project, folder: &str, args: &str) -> String {
    let mut git = bare("git", home);
    git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]).args(args.split(' '));
    Ran::of(git.current_dir(home.path(folder))).expect(0, &[]).out.trim().to_owned()
}

/// The service's copy of a project.
pub struct Origin(pub Project);

impl Origin {
    /// The branch `topic` makes this `change`. `main` has since gained a suite, and `refs/pull/1/merge` joins the two.
    pub fn with(change: impl FnOnce(&Project)) -> Origin {
        let origin = Origin(Project::with(SUITE));
        origin.0.write("suites/solver.sh", SOLVER);
        origin.0.write(".gitignore", "/reports/\n/.leafwise/\n");
        origin.git("init --initial-branch main");
        origin.commit_blessed();
        origin.git("switch --create topic");
        change(&origin.0);
        origin.git("add --all");
        origin.git("commit --message change");

        origin.git("switch main");
        origin.0.write("suites/b.toml", replaced(SUITE, "solver.sh", "other.sh"));
        origin.0.write("suites/other.sh", SOLVER);
        origin.commit_blessed();
        origin.merge();
        origin
    }

    pub fn commit_blessed(&self) {
        self.0.run("verify --bless --no-cache").expect(0, &[]);
        self.git("add --all");
        self.git("commit --message blessed");
    }

    /// Makes the pull request's merge commit, which is on no branch.
    pub fn merge(&self) {
        for args in ["switch --detach main", "merge --no-ff --no-edit topic", "update-ref refs/pull/1/merge HEAD"] {
            self.git(args);
        }
        self.git("switch main");
    }

    pub fn git(&self, args: &str) -> String {
        git(&self.0, "", args)
    }

    pub fn hash(&self, revision: &str) -> String {
        self.git(&format!("rev-parse {revision}"))
    }
}

/// The home of a machine that runs jobs, with the project in `checkout`.
pub struct Machine(pub Project);

impl Machine {
    /// Fetches one `revision` with these `options`, and checks it out on no branch.
    pub fn check_out(origin: &Origin, revision: &str, options: &str) -> Machine {
        let machine = Machine(Project::new());
        git(&machine.0, "", "init checkout");
        machine.git(&format!("remote add origin file://{}", origin.0.path("").display()));
        machine.git(&format!("fetch {options} origin +{}:refs/remotes/pull/1/merge", origin.hash(revision)));
        machine.git("checkout --detach refs/remotes/pull/1/merge");
        machine.install("rustup", INSTALLER);
        machine.install("cargo", INSTALLER);
        machine
    }

    pub fn git(&self, args: &str) -> String {
        git(&self.0, "checkout", args)
    }

    /// Puts a `script` on the machine's path.
    pub fn install(&self, name: &str, script: &str) {
        self.0.write(&format!("bin/{name}"), script);
        std::fs::set_permissions(self.0.path("bin").join(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// Runs a `script` in the checkout as both services do, in a job that has flags of its own for Rust.
    pub fn shell(&self, script: &str) -> Command {
        let mut bash = bare("bash", &self.0);
        bash.args(["--noprofile", "--norc", "-e", "-o", "pipefail", "-c", script]).current_dir(self.0.path("checkout"));
        bash.env("CI", "true").env("RUSTFLAGS", "--no-such-flag").env("BUILT", env!("CARGO_BIN_EXE_leafwise"));
        bash
    }
}
