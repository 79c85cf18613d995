//! A job array that is ready to be submitted.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use leafwise_util::Result;

use super::spool::{LOG, Spool, task_folder};
use crate::run::job::Job;
use crate::run::order::Order;

/// Rungs of one suite that need the same resources, each with its order written.
pub struct Draft<'a> {
    pub jobs: Vec<&'a Job<'a>>,
    /// What the names of its tasks' folders start with.
    pub stem: PathBuf,
    script: PathBuf,
}

impl<'a> Draft<'a> {
    pub fn new(jobs: Vec<&'a Job<'a>>, spool: &mut Spool) -> Result<Draft<'a>> {
        let stem = spool.stem();
        for (index, job) in jobs.iter().enumerate() {
            Order::write(job, &task_folder(&stem, index))?;
            // A rung that is computed again must not be answered by its old results later, if this try fails.
            job.slot.iter().for_each(|slot| drop(std::fs::remove_file(slot)));
        }
        Ok(Draft { jobs, stem, script: spool.script() })
    }

    /// The arguments for `sbatch`, with which each task runs `command`.
    pub fn arguments(&self, command: &[OsString]) -> Vec<OsString> {
        let (first, log) = (self.jobs[0], log_pattern(&self.stem));
        let one_at_a_time = if first.plan.folder.is_some() { "%1" } else { "" };
        let mut options = vec![format!("--job-name=leafwise-{}", first.case.suite.name)];
        options.extend_from_slice(first.resources());
        // Later options win, so the suite cannot undo the ones that the run depends on.
        options.extend(["--parsable", "--no-requeue", "--open-mode=append"].map(String::from));
        options.extend([format!("--output={log}"), format!("--error={log}")]);
        options.extend([format!("--array=0-{}{one_at_a_time}", self.jobs.len() - 1), "--chdir".to_owned()]);
        let paths = [task_folder(&self.stem, 0), self.script.clone(), self.stem.clone()].map(OsString::from);
        options.into_iter().map(OsString::from).chain(paths).chain(command.iter().cloned()).collect()
    }

    /// The end of its working folder's path, which no other job has.
    pub fn mark(&self) -> String {
        let folder = task_folder(&self.stem, 0);
        let end: PathBuf = folder.iter().skip(folder.iter().count().saturating_sub(2)).collect();
        end.to_string_lossy().into_owned()
    }

    /// Takes the orders back, so that the array does nothing even if Slurm has it after all.
    pub fn withdraw(self) -> Vec<&'a Job<'a>> {
        (0..self.jobs.len()).for_each(|index| drop(std::fs::remove_dir_all(task_folder(&self.stem, index))));
        self.jobs
    }
}

/// Where Slurm adds its own remarks to each task's log, in its pattern language.
///
/// A backslash turns that language off. The log then holds only what the script sends there.
fn log_pattern(stem: &Path) -> String {
    let stem = stem.to_str().filter(|stem| !stem.contains('\\'));
    stem.map_or("/dev/null".to_owned(), |stem| format!("{}-%a/{LOG}", stem.replace('%', "%%")))
}
