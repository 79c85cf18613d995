//! What a run asks of a cluster's node, and how the node does it.
//!
//! The run's cache key travels with the order. The node cannot work it out again, since its interpreters and its
//! processor may differ. It can still check the files that both machines share.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use leafwise_util::{Error, Progress, Result, machine};
use serde::{Deserialize, Serialize};

use super::job::{Case, Job};
use crate::external::Shared;
use crate::store::{self, Key};

/// The files in a task's folder that hold its order and its results.
const ORDER: &str = "order";
pub const RESULTS: &str = "results";
/// How long a shared file system may hide another machine's new file. NFS does so for up to a minute.
pub const LAG: Duration = Duration::from_secs(65);

/// One rung to be solved elsewhere.
#[derive(Serialize, Deserialize)]
pub struct Order {
    suite: OsString,
    pub quick: bool,
    cells: usize,
    /// The program and the settings that the run will judge the results by.
    problem: Option<Key>,
    shared_inputs: u128,
    key: Option<Key>,
    slot: Option<OsString>,
}

impl Order {
    /// Makes the `folder` of a task, with the order for `job` in it.
    pub fn write(job: &Job<'_>, folder: &Path) -> Result<()> {
        let absolute = |path: &Path| std::path::absolute(path).map_err(|cause| Error::file(path, cause));
        let order = Order {
            suite: absolute(&job.case.suite.path)?.into(),
            quick: job.case.suite.quick,
            cells: job.cells,
            problem: problem(job.case),
            shared_inputs: job.plan.shared_inputs,
            key: job.key,
            slot: job.slot.as_deref().map(absolute).transpose()?.map(OsString::from),
        };
        let bytes = postcard::to_stdvec(&order).map_err(|cause| Error::file(folder, cause))?;
        let written = std::fs::create_dir(folder).and_then(|()| std::fs::write(folder.join(ORDER), bytes));
        written.map_err(|cause| Error::write(folder, cause))
    }

    /// The order in a task's `folder`.
    pub fn read(folder: &Path) -> Result<Order> {
        let path = folder.join(ORDER);
        let bytes = std::fs::read(&path).map_err(|cause| Error::read(&path, cause))?;
        postcard::from_bytes(&bytes).map_err(|_| Error::file(&path, "this was not written by this version of Leafwise"))
    }

    pub fn suite(&self) -> &Path {
        Path::new(&self.suite)
    }

    /// Where an external solver works in the task with this `folder`.
    pub fn workplace(folder: &Path) -> Shared {
        let has_other_nodes = std::env::var_os("SLURM_JOB_NUM_NODES").is_some_and(|nodes| nodes != "1");
        Shared { folder: folder.to_owned(), lag: if has_other_nodes { LAG } else { Duration::ZERO } }
    }

    /// Solves the rung into the task's `folder`, and says whether it finished.
    pub fn carry_out(&self, case: Case<'_>, folder: &Path, progress: &Progress) -> Result<bool> {
        let rung = case.suite.rungs.iter().find(|rung| rung.cells == self.cells);
        let Some(rung) = rung.filter(|_| problem(case) == self.problem) else {
            return Err(Error::file(self.suite(), "the suite or the program has changed since the rung was submitted"));
        };
        let job = Job::new(case, rung, None);
        if let Some(cause) = machine::refuse_memory(self.cells, job.plan.memory) {
            return Err(Error::file(self.suite(), format!("{cause}; raise `slurm.memory`")));
        }
        let (file, key) = (folder.join(RESULTS), self.key.filter(|_| job.plan.shared_inputs == self.shared_inputs));
        let (rung, batch) = job.record(Some(&file), key, progress)?;
        let (finished, key) = (rung.index.failure.is_none(), rung.index.key);
        // Closing the file sends it to the server before it gets its name.
        drop(rung);
        batch.commit()?;
        // The run caches the results, but it may have been killed. A node that finds the same key can stand in.
        if let Some(slot) = self.slot.as_ref().filter(|_| finished && key.is_some() && key == job.key) {
            let _ = store::adopt(&file, Path::new(slot));
        }
        Ok(finished)
    }
}

fn problem(Case { suite, .. }: Case<'_>) -> Option<Key> {
    Key::new((&suite.rungs, suite.reference, suite.solver_settings()))
}
