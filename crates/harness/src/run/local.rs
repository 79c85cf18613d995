//! Rungs on this machine's threads.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use leafwise_util::{Progress, Result, machine};

use super::job::Job;

/// The jobs that wait, and the folders in which others run.
struct Queue<'a, 'b> {
    waiting: Vec<&'a Job<'b>>,
    busy: Vec<&'a PathBuf>,
}

impl<'a, 'b> Queue<'a, 'b> {
    /// The first job whose folder is free, now that `done` has left its own.
    fn next(&mut self, done: Option<&Job<'_>>) -> Option<&'a Job<'b>> {
        self.busy.retain(|&folder| Some(folder) != done.and_then(|job| job.plan.folder.as_ref()));
        let is_free = |job: &&Job<'_>| job.plan.folder.as_ref().is_none_or(|folder| !self.busy.contains(&folder));
        let job = self.waiting.remove(self.waiting.iter().position(is_free)?);
        self.busy.extend(&job.plan.folder);
        Some(job)
    }
}

/// Each thread takes the next of the `pending` jobs. One that finds none helps with the others' work;
/// the thread that holds a folder takes the jobs that wait for it.
pub fn run(pending: &[&Job<'_>], progress: &Progress) -> Result<()> {
    let at_once = fitting(pending.iter().map(|job| job.plan.memory).collect(), machine::memory());
    let queue = Mutex::new(Queue { waiting: pending.to_vec(), busy: Vec::new() });
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let results = rayon::broadcast(|thread| {
        let mut job = (thread.index() < at_once).then(|| queue().next(None)).flatten();
        while let Some(current) = job {
            let rung = current.solve(progress).inspect_err(|_| queue().waiting.clear())?;
            current.result.get_or_init(|| rung);
            job = queue().next(Some(current));
        }
        Ok(())
    });
    results.into_iter().collect()
}

/// How many jobs of these `sizes` fit into `free` bytes, whichever they are; at least one.
fn fitting(mut sizes: Vec<u64>, free: u64) -> usize {
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let left = sizes.iter().scan(free, |left, &size| left.checked_sub(size).inspect(|&rest| *left = rest));
    left.count().max(1)
}

#[test]
fn the_largest_jobs_decide_how_many_run_at_once() {
    assert_eq!([3, 9, 10, 99].map(|free| fitting(vec![1, 5, 4], free)), [1, 2, 3, 3]);
}
