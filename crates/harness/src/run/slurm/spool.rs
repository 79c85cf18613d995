//! The folder that holds one run's script, and a folder for each of its tasks.

use std::path::{Path, PathBuf};

use leafwise_util::{Error, Result};

use crate::store;

/// What a task and its solver print.
pub const LOG: &str = "log";
/// The last file that a task writes. Whoever sees it sees the results too, if there are any.
pub const ENDED: &str = "ended";

/// The batch script. It takes the stem of the tasks' folders and its command as arguments, so no text of the
/// user's reaches a shell. It outlives the command, even one that is cancelled or killed, to write [`ENDED`].
const SCRIPT: &str = r#"#!/bin/sh
folder=$1-$SLURM_ARRAY_TASK_ID
shift
# Since Slurm 22.05, srun does not take this from the job.
[ -z "$SLURM_CPUS_PER_TASK" ] || export SRUN_CPUS_PER_TASK="$SLURM_CPUS_PER_TASK"
trap : TERM
"$@" "$folder" >> "$folder/log" 2>&1
status=$?
: > "$folder/ended"
exit $status
"#;

/// Dropping it removes all that was not kept.
pub struct Spool {
    folder: PathBuf,
    stems: usize,
    kept: Vec<PathBuf>,
}

impl Spool {
    /// A new folder in `parent`.
    pub fn new(parent: &Path) -> Result<Spool> {
        let unwritable = |cause| Error::write(parent, cause);
        store::prepare(parent)?;
        let parent = std::path::absolute(parent).map_err(unwritable)?;
        let folder = tempfile::Builder::new().prefix("slurm-").tempdir_in(parent).map_err(unwritable)?;
        let spool = Spool { folder: folder.keep(), stems: 0, kept: Vec::new() };
        std::fs::write(spool.script(), SCRIPT).map_err(unwritable)?;
        Ok(spool)
    }

    pub fn script(&self) -> PathBuf {
        self.folder.join("task.sh")
    }

    /// A new stem for the folders of one array.
    pub fn stem(&mut self) -> PathBuf {
        self.stems += 1;
        self.folder.join(self.stems.to_string())
    }

    /// Leaves a task's folder in place after the run.
    pub fn keep(&mut self, folder: &Path) {
        self.kept.push(folder.to_owned());
    }
}

/// The folder of the task with this `index`, in the array with this `stem`.
pub fn task_folder(stem: &Path, index: usize) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.push(format!("-{index}"));
    name.into()
}

impl Drop for Spool {
    fn drop(&mut self) {
        // What cannot be removed does no harm. A task that is just ending can spoil the first try with its last file.
        let _ = std::fs::remove_file(self.script());
        let folders = self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        for folder in folders.filter(|folder| !self.kept.contains(folder)) {
            let _ = std::fs::remove_dir_all(&folder).or_else(|_| std::fs::remove_dir_all(&folder));
        }
        let _ = std::fs::remove_dir(&self.folder);
    }
}
