//! A folder with suites and goldens, and a solver whose errors are known.

use std::fs;
use std::path::PathBuf;

use leafwise_util::files::{Batch, folder_of};
use leafwise_util::{Document, Progress, Result};
use tempfile::TempDir;

use crate::golden::Goldens;
use crate::golden::file::{self, Golden};
use crate::model::{Failure, Field};
use crate::outcome::Outcome;
use crate::run::{self, Case, Options};
use crate::solver::Solver;
use crate::store::Recorder;
use crate::suite::Suite;

/// It ends in its gate, so that a test can add keys to that.
pub const SUITE: &str = "[ladder]\ncells = [16, 32, 64]\nreference = \"exact\"\n[gate]\norder = 2\n";

/// Gives u = 2 + x on the unit interval, with the error `factor` · x · h².
pub struct Line {
    pub factor: f64,
    pub slice: Option<f64>,
}

pub const LINE: Line = Line { factor: 1.0, slice: None };

impl Solver for Line {
    fn solve(&self, cells: usize, out: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        let h = 1.0 / cells as f64;
        let x: Vec<f64> = (0..=cells).map(|node| node as f64 * h).collect();
        let exact: Vec<f64> = x.iter().map(|x| 2.0 + x).collect();
        let u: Vec<f64> = x.iter().map(|x| 2.0 + x + self.factor * x * h * h).collect();
        out.record(Field { slice: self.slice, ..Field::new("u", &u).axis("x", &x).exact(&exact) })
    }
}

impl Line {
    /// The outcome before any golden is looked at.
    pub fn run(&self, suite: &Suite) -> Outcome {
        let options = Options { cache: None, fresh: false, cluster: None, progress: &Progress::default() };
        run::run(&[Case { suite, solver: self }], &options).unwrap().remove(0)
    }

    /// The outcome for [`SUITE`], in no file.
    pub fn outcome(&self) -> Outcome {
        self.run(&Suite::read(&Document::parse("heat.toml".as_ref(), SUITE.to_owned()).unwrap(), false).unwrap())
    }
}

/// A golden of this `version` with exactly the numbers of `outcome`.
pub fn golden_of(outcome: &Outcome, version: u32) -> Golden {
    let mut rows: Vec<_> = file::rows(&outcome.judged, version).collect();
    if version == 1 {
        rows.iter_mut().for_each(|row| (row.floor, row.moments) = (None, None));
    }
    Golden { version, origin: None, settings: outcome.suite.lines(), rows }
}

pub struct Project(TempDir);

impl Project {
    pub fn new() -> Project {
        Project(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(folder_of(&path)).unwrap();
        fs::write(&path, text).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes a suite's file, and reads it back.
    pub fn suite(&self, name: &str, text: &str) -> Suite {
        Suite::read(&Document::read(&self.write(name, text)).unwrap(), false).unwrap()
    }

    /// Does what `mode` says with the folder `golden`, and gives the advice with paths from the project's root.
    pub fn apply(&self, mode: fn(PathBuf) -> Goldens, outcomes: &mut [Outcome]) -> Result<String> {
        let mut batch = Batch::default();
        let advice = mode(self.path("golden")).apply(outcomes, &[], &mut batch)?;
        batch.commit()?;
        Ok(self.shorten(&advice))
    }

    pub fn bless(&self, suite: &Suite, solver: &Line) -> String {
        self.apply(Goldens::Bless, &mut [solver.run(suite)]).unwrap()
    }

    /// `text` with paths from the project's root.
    pub fn shorten(&self, text: &str) -> String {
        text.replace(self.path("").to_str().unwrap(), "").replace('\\', "/")
    }
}

#[track_caller]
pub fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{words:?} is not in:\n{text}");
}
