//! Running the program in a folder of its own.
#![allow(dead_code)]

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// A small Kerr suite that passes.
pub const KERR: &str = r#"[problem]
metric = "kerr-schild"

[[problem.hole]]
mass = 0.5
position = [0, 2.5, 0]
velocity = [0.6, 0, 0]
spin = [0, 0, 0.15]

[domain]
x = [-4, 4]
y = [-1.5, 6.5]
z = [1.5, 4]

[ladder]
cells = [32, 64]
reference = "exact"

[gate]
order = 2
tolerance = 0.1
z = [2, 3]
"#;

pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

pub struct Project(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Project {
    pub fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    /// A project whose only suite is `suites/a.toml`.
    pub fn with(suite: &str) -> Project {
        let project = Project::new();
        project.write("suites/a.toml", suite);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, from: &str, to: &str) {
        self.write(name, replaced(&self.read(name), from, to));
    }

    /// Copies a file of the workspace.
    pub fn copy(&self, from: &str, to: &str) {
        self.write(to, std::fs::read(workspace().join(from)).unwrap());
    }

    /// The program with these arguments, which are split at spaces.
    pub fn command(&self, args: &str) -> Command {
        heed_ctrl_c();
        let mut command = Command::new(env!("CARGO_BIN_EXE_leafwise"));
        command.args(args.split(' ')).current_dir(self.0.path()).env_remove("LEAFWISE_CACHE").env_remove("CI");
        // The folders of failed rungs are kept, and should go with the project.
        command.env("TMPDIR", self.0.path());
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        Ran::of(&mut self.command(args))
    }

    /// The summary of the last run.
    pub fn summary(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("reports/verify/summary.json")).unwrap()
    }

    /// Asserts that every report gives this verdict for the whole run.
    #[track_caller]
    pub fn assert_reported(&self, verdict: &str) {
        let (loud, report) = (verdict.to_uppercase(), |name| self.read(&format!("reports/verify/{name}")));
        assert_eq!(self.summary()["verdict"], verdict);
        assert!(report("summary.md").starts_with(&format!("## {loud}: ")));
        assert!(report("index.html").contains(&format!("<h1 class=\"{verdict}\">{loud}: ")));
        assert_eq!(report("junit.xml").contains("<failure"), verdict != "pass");
    }

    #[track_caller]
    pub fn assert_every_report_says(&self, words: &str) {
        for name in ["index.html", "junit.xml", "summary.json", "summary.md"] {
            assert!(self.read(&format!("reports/verify/{name}")).contains(words), "{name}");
        }
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// Asserts the exit status, and that each of `words` was printed.
    #[track_caller]
    pub fn expect(self, status: i32, words: &[&str]) -> Ran {
        let all = format!("{}{}", self.out, self.err);
        let missing: Vec<_> = words.iter().filter(|words| !with_slashes(&all).contains(&with_slashes(words))).collect();
        assert!(self.status == status && missing.is_empty(), "status {}, missing {missing:?}:\n{all}", self.status);
        self
    }
}

/// `text` with its paths spelt alike on every system.
pub fn with_slashes(text: &str) -> String {
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

#[track_caller]
pub fn replaced(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "no `{from}` in:\n{text}");
    text.replacen(from, to, 1)
}

/// The rows of a CSV file, by column.
pub fn rows(text: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[track_caller]
pub fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap_or(f64::NAN)
}

/// Waits for something that another process does.
#[track_caller]
pub fn wait_for(mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A shell's background jobs ignore Ctrl-C, and so would the program. It does not inherit a handler.
fn heed_ctrl_c() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    let always = std::sync::Arc::new(true.into());
    ONCE.call_once(|| drop(signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always)));
}

/// Sends a signal to a process, and says whether there was one.
pub fn signal(name: &str, pid: impl ToString) -> bool {
    Command::new("sh")
        .args(["-c", "kill -s \"$0\" \"$1\"", name, pid.to_string().trim()])
        .output()
        .unwrap()
        .status
        .success()
}
