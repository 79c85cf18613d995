//! The arrays that Slurm has accepted, until each task has its results or its failure.

use std::collections::BTreeSet;
use std::time::Instant;

use leafwise_util::{Progress, format};

use super::backoff::Backoff;
use super::client::{self, JobId, Listed};
use super::draft::Draft;
use super::reasons::is_hopeless;
use super::spool::{LOG, Spool, task_folder};
use super::task::{Sight, Task};
use crate::run::job::Job;

/// Reasons for waiting that tell a user nothing.
const UNREMARKABLE: [&str; 3] = ["", "None", "JobArrayTaskLimit"];

/// Dropping it cancels whatever is still queued or running.
pub struct Watch<'a, 'b> {
    arrays: Vec<Array<'a>>,
    polls: Backoff,
    /// The clusters whose controllers failed to answer the last time.
    silent: BTreeSet<Option<String>>,
    spool: &'b mut Spool,
    progress: &'b Progress,
}

struct Array<'a> {
    id: JobId,
    suite: &'a str,
    /// Those that have no results yet.
    tasks: Vec<Task<'a>>,
    /// The reasons for waiting that have been shown.
    shown: BTreeSet<String>,
    /// Whether it seemed hopeless the last time.
    doubted: bool,
}

impl<'a, 'b> Watch<'a, 'b> {
    pub fn new(spool: &'b mut Spool, progress: &'b Progress) -> Self {
        Watch { arrays: Vec::new(), polls: Backoff::new(Instant::now()), silent: BTreeSet::new(), spool, progress }
    }

    pub fn spool(&mut self) -> &mut Spool {
        self.spool
    }

    pub fn is_empty(&self) -> bool {
        self.arrays.is_empty()
    }

    /// Whether no task has the folder that `job` needs for itself.
    pub fn has_room_for(&self, job: &Job<'_>) -> bool {
        let mut tasks = self.arrays.iter().flat_map(|array| &array.tasks);
        job.plan.folder.is_none() || tasks.all(|task| task.job.plan.folder != job.plan.folder)
    }

    /// Watches a `draft` that has become the array `id`.
    pub fn add(&mut self, id: JobId, draft: Draft<'a>) {
        let (suite, rungs) = (&draft.jobs[0].case.suite.name, format::count(draft.jobs.len(), "rung", "rungs"));
        self.progress.say(&format!("{suite}: submitted {rungs} as {id}"));
        let task = |(index, job)| Task::new(job, index, task_folder(&draft.stem, index), id.task(index));
        let tasks = draft.jobs.iter().copied().enumerate().map(task).collect();
        self.arrays.push(Array { id, suite, tasks, shown: BTreeSet::new(), doubted: false });
    }

    /// If it is time to, asks each cluster once about all its arrays. An outage is waited out.
    pub fn ask_slurm(&mut self) {
        if !self.polls.is_due(Instant::now()) {
            return;
        }
        for cluster in self.clusters() {
            let numbers: Vec<u64> = self.on(&cluster).map(|array| array.id.number).collect();
            match client::tasks(cluster.as_deref(), &numbers) {
                Ok(queue) => {
                    if self.silent.remove(&cluster) {
                        self.progress.say("Slurm answers again");
                    }
                    let arrays = self.arrays.iter_mut().filter(|array| array.id.cluster == cluster);
                    arrays.for_each(|array| array.hear(&queue, self.progress));
                }
                Err(cause) if self.silent.insert(cluster) => {
                    self.progress.say(&format!("Slurm does not answer, so the run waits: {cause}"));
                }
                Err(_) => {}
            }
        }
        self.polls.postpone(Instant::now());
    }

    /// Looks into the tasks' folders, which needs no controller. Says how many tasks were done.
    pub fn collect(&mut self) -> usize {
        let mut done = 0;
        for array in &mut self.arrays {
            for task in &mut array.tasks {
                match task.look(Instant::now()) {
                    Sight::Nothing => {}
                    Sight::Ended => self.polls.hurry(Instant::now()),
                    Sight::Done(rung) => {
                        if rung.index.failure.is_some() && task.folder.join(LOG).exists() {
                            self.spool.keep(&task.folder);
                        }
                        task.finish(*rung, self.progress);
                        done += 1;
                    }
                }
            }
            array.tasks.retain(|task| task.job.result.get().is_none());
        }
        self.arrays.retain(|array| !array.tasks.is_empty());
        done
    }

    fn clusters(&self) -> BTreeSet<Option<String>> {
        self.arrays.iter().map(|array| array.id.cluster.clone()).collect()
    }

    fn on(&self, cluster: &Option<String>) -> impl Iterator<Item = &Array<'a>> {
        self.arrays.iter().filter(move |array| array.id.cluster == *cluster)
    }
}

impl Drop for Watch<'_, '_> {
    fn drop(&mut self) {
        // What has just finished still belongs in the cache.
        self.collect();
        for cluster in self.clusters() {
            let numbers = self.on(&cluster).map(|array| array.id.number.to_string());
            let Err(cause) = client::cancel(cluster.as_deref(), numbers) else { continue };
            for array in self.arrays.iter().filter(|array| array.id.cluster == cluster) {
                Progress::Lines.say(&format!("{} may still be running, so its folders are kept: {cause}", array.id));
                array.tasks.iter().for_each(|task| self.spool.keep(&task.folder));
            }
        }
    }
}

impl Array<'_> {
    fn hear(&mut self, queue: &[Listed], progress: &Progress) {
        let own: Vec<&Listed> = queue.iter().filter(|listed| listed.array == self.id.number).collect();
        let under = |index| own.iter().copied().find(|listed| listed.index == index);
        let line = |task: &Task<'_>| under(Some(task.index)).or_else(|| under(None));
        self.tasks.iter_mut().for_each(|task| task.hear(line(task), progress));

        let pending = self.tasks.iter().filter_map(|task| Some((task, line(task).filter(|line| line.is_pending())?)));
        let pending: Vec<_> = pending.collect();
        let Some((_, first)) = pending.iter().find(|(_, line)| !UNREMARKABLE.contains(&&*line.reason)) else {
            self.doubted = false;
            return;
        };
        if self.shown.insert(first.reason.clone()) {
            progress.say(&format!("{}: {} waits: {}", self.suite, self.id, first.reason));
        }
        // The tasks of an array ask for the same, so one speaks for all. It must say so twice in a row.
        let (cluster, doubted) = (self.id.cluster.as_deref(), self.doubted);
        self.doubted = is_hopeless(first, cluster);
        let names = pending.iter().map(|(task, _)| format!("{}_{}", self.id.number, task.index));
        if doubted && self.doubted && client::cancel(cluster, names).is_ok() {
            let what = format!("can never start ({}), and was cancelled; see the suite's [slurm] table", first.reason);
            pending.iter().for_each(|(task, _)| task.finish(task.failure(&what), progress));
            self.tasks.retain(|task| task.job.result.get().is_none());
        }
    }
}
