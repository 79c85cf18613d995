//! One rung to be had.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use leafwise_util::files::Batch;
use leafwise_util::{Error, Progress, Result, interrupt};

use crate::model::Parameters;
use crate::solver::{Plan, Reuse, Solver};
use crate::store::{self, Key, Recorder, Rung};
use crate::suite::Suite;

/// A suite with its solver.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub suite: &'a Suite,
    pub solver: &'a dyn Solver,
}

pub struct Job<'a> {
    pub case: Case<'a>,
    pub cells: usize,
    pub plan: Plan,
    pub key: Option<Key>,
    /// Its place in the cache, if it may have one.
    pub slot: Option<PathBuf>,
    pub result: OnceLock<Rung>,
}

impl<'a> Job<'a> {
    pub fn new(case: Case<'a>, rung: &Parameters, cache: Option<&Path>) -> Job<'a> {
        let (suite, cells, plan) = (case.suite, rung.cells, case.solver.plan(rung.cells));
        let key = match plan.reuse {
            Reuse::Never => None,
            Reuse::Always(rest) | Reuse::UnlessFresh(rest) => {
                Key::new((rung, suite.reference, suite.solver_settings(), rest))
            }
        };
        let slot = key.and(cache).map(|folder| store::slot(folder, &suite.name, cells, suite.quick));
        Job { case, cells, plan, key, slot, result: OnceLock::new() }
    }

    pub fn label(&self) -> String {
        format!("{}, {} cells", self.case.suite.name, self.cells)
    }

    /// Its options for `sbatch`.
    pub fn resources(&self) -> &[String] {
        self.case.suite.slurm.get(&self.cells).map_or(&[], Vec::as_slice)
    }

    /// Whether its inputs are still those that it was planned with.
    pub fn is_current(&self) -> bool {
        self.case.solver.plan(self.cells) == self.plan
    }

    /// Its finished results from the cache, if a run that is `fresh`, or is not, may use them.
    pub fn cached(&self, fresh: bool) -> Option<Rung> {
        let slot = self.slot.as_ref().filter(|_| !fresh || matches!(self.plan.reuse, Reuse::Always(_)))?;
        let mut rung = Rung::open(slot, self.cells).filter(|rung| rung.index.key == self.key)?;
        rung.cached = true;
        (rung.index.failure.is_none() && rung.missing(&self.plan.slices).is_none()).then_some(rung)
    }

    /// Runs the solver here, and caches the results if they may be.
    pub fn solve(&self, progress: &Progress) -> Result<Rung> {
        let (rung, batch) = self.record(self.slot.as_deref(), self.key.filter(|_| self.slot.is_some()), progress)?;
        if rung.index.key.is_some() {
            batch.commit()?;
        }
        Ok(rung)
    }

    /// Runs the solver here. The batch would leave the results in `keep`, if that is given.
    ///
    /// They bear the `key` only if no input changed while they were computed.
    pub fn record(&self, keep: Option<&Path>, key: Option<Key>, progress: &Progress) -> Result<(Rung, Batch)> {
        let (Case { suite, solver }, mut batch) = (self.case, Batch::default());
        let unwritable = |cause| Error::write(keep.unwrap_or(&std::env::temp_dir()), cause);
        let file = match keep {
            Some(path) => File::create_new(batch.reserve(path.to_owned())?),
            None => tempfile::tempfile(),
        };
        let task = progress.start(&self.label());
        let show = |done| task.set(done);
        let recorder = Recorder::new(file.map_err(unwritable)?, suite.reference, self.plan.slicing, &show);
        let key = || key.filter(|_| self.is_current());
        let rung = recorder.run(self.cells, key, |out| solver.solve(self.cells, out)).map_err(unwritable)?;
        interrupt::check()?;
        let ending = if rung.index.failure.is_some() { "stopped after" } else { "solved in" };
        progress.say(&format!("{}: {ending} {:.2} s", self.label(), rung.index.seconds));
        Ok((rung, batch))
    }
}
