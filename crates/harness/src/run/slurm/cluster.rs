//! A run on a cluster, from its first submission to its last result.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use leafwise_util::{Progress, Result, interrupt};

use super::backlog::Backlog;
use super::spool::Spool;
use super::watch::Watch;
use crate::run::job::Job;

/// The least and the most time between two looks at the tasks' folders.
const PAUSES: [Duration; 2] = [Duration::from_millis(50), Duration::from_secs(5)];

/// How to reach this program from a cluster's nodes.
#[derive(Clone, Debug)]
pub struct Cluster {
    command: Vec<OsString>,
    spool: PathBuf,
}

impl Cluster {
    /// A cluster that Slurm runs. Every node must see the folder `spool`, in which the tasks work.
    ///
    /// The `command` of a task gets a folder as one more argument, and must give it to
    /// [`Verification::run_task`](crate::Verification::run_task).
    pub fn slurm(command: Vec<OsString>, spool: PathBuf) -> Cluster {
        Cluster { command, spool }
    }

    /// Submits the `pending` jobs and waits for them all. Their results lie in the folder that is returned.
    pub(crate) fn run<'a>(&self, pending: &[&'a Job<'a>], progress: &Progress) -> Result<Spool> {
        let mut spool = Spool::new(&self.spool)?;
        see_through(Backlog::new(pending, &self.command, progress), Watch::new(&mut spool, progress))?;
        Ok(spool)
    }
}

fn see_through<'a>(mut backlog: Backlog<'a, '_>, mut watch: Watch<'a, '_>) -> Result<()> {
    let start = Instant::now();
    while !(backlog.is_empty() && watch.is_empty()) {
        backlog.submit(&mut watch)?;
        interrupt::sleep((start.elapsed() / 20).clamp(PAUSES[0], PAUSES[1]))?;
        watch.ask_slurm();
        if watch.collect() > 0 {
            backlog.hurry();
        }
    }
    Ok(())
}
