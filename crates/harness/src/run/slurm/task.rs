//! One submitted rung, as the run that waits for it sees it.

use std::path::{Path, PathBuf};
use std::time::Instant;

use leafwise_util::Progress;

use super::client::Listed;
use super::spool::{ENDED, LOG};
use crate::process::tail;
use crate::run::job::Job;
use crate::run::order::{LAG, RESULTS};
use crate::store::Rung;

pub struct Task<'a> {
    pub job: &'a Job<'a>,
    pub index: usize,
    pub folder: PathBuf,
    name: String,
    end: Option<End>,
    /// Whether its folder has shown that it ended.
    signed_off: bool,
}

/// What Slurm says of a task that is over.
struct End {
    how: String,
    /// Until when its files may be hidden; `None` if it never ran.
    hidden_until: Option<Instant>,
}

/// What a look at a task's folder shows.
pub enum Sight {
    Nothing,
    /// It has just ended without results, and only Slurm knows why.
    Ended,
    Done(Box<Rung>),
}

impl<'a> Task<'a> {
    pub fn new(job: &'a Job<'a>, index: usize, folder: PathBuf, name: String) -> Task<'a> {
        Task { job, index, folder, name, end: None, signed_off: false }
    }

    /// Takes in its line of the queue, if it still has one.
    pub fn hear(&mut self, listed: Option<&Listed>, progress: &Progress) {
        if listed.is_some_and(|listed| !listed.has_ended()) {
            self.end = None;
        } else if self.end.is_none() {
            let how = listed.map_or("left the queue".to_owned(), |listed| format!("ended as {}", listed.state));
            let ran = listed.is_none_or(|listed| listed.started || listed.state == "COMPLETED");
            if ran && !self.shows().contains(&true) {
                let (label, seconds) = (self.job.label(), LAG.as_secs());
                progress.say(&format!("{label}: {} {how}; waiting up to {seconds} s for its files", self.name));
            }
            self.end = Some(End { how, hidden_until: ran.then(|| Instant::now() + LAG) });
        }
    }

    pub fn look(&mut self, now: Instant) -> Sight {
        let [results, signed_off] = self.shows();
        if let Some(rung) = results.then(|| Rung::open(&self.folder.join(RESULTS), self.job.cells)).flatten() {
            return Sight::Done(Box::new(rung));
        }
        let is_news = signed_off && !std::mem::replace(&mut self.signed_off, true);
        match &self.end {
            Some(end) if (signed_off && !results) || end.hidden_until.is_none_or(|until| now > until) => {
                let account = if end.hidden_until.is_some() { account(&self.folder) } else { String::new() };
                let advice = "run the same command again to resume";
                Sight::Done(Box::new(self.failure(&format!("{} without results; {advice}{account}", end.how))))
            }
            None if is_news => Sight::Ended,
            _ => Sight::Nothing,
        }
    }

    /// The results of a task of which `what` is true.
    pub fn failure(&self, what: &str) -> Rung {
        Rung::failed(self.job.cells, format!("{} {what}", self.name))
    }

    /// Gives the job its results, and caches them if their inputs have stayed the same, both there and here.
    pub fn finish(&self, rung: Rung, progress: &Progress) {
        let (job, label, passed) = (self.job, self.job.label(), rung.index.failure.is_none());
        progress.say(&format!("{label}: {} {}", self.name, if passed { "finished" } else { "failed" }));
        if let Some(slot) = job.slot.as_ref().filter(|_| passed) {
            if rung.index.key != job.key || !job.is_current() {
                progress.say(&format!("{label}: not cached, since its inputs changed after it was submitted"));
            } else if let Err(error) = crate::store::adopt(&self.folder.join(RESULTS), slot) {
                progress.say(&format!("{label}: not cached: {error}"));
            }
        }
        job.result.get_or_init(|| rung);
    }

    /// Whether its folder shows results, and its last file.
    ///
    /// NFS remembers that a name was missing, but asks the server again when a folder is listed.
    fn shows(&self) -> [bool; 2] {
        let names: Vec<_> = self.folder.read_dir().into_iter().flatten().flatten().map(|e| e.file_name()).collect();
        [RESULTS, ENDED].map(|wanted| names.iter().any(|name| name == wanted))
    }
}

/// What the `folder` of a task that ran says about it.
fn account(folder: &Path) -> String {
    match folder.join(LOG) {
        log if log.exists() => format!("{}\nits files are kept in {}", tail(&log, "log"), folder.display()),
        _ => format!("\nit wrote no log; can the nodes write to {}?", folder.display()),
    }
}

#[test]
fn hidden_files_are_awaited_for_a_minute_and_no_longer() {
    use std::time::Duration;

    use leafwise_util::Document;

    use crate::model::Failure;
    use crate::run::job::Case;
    use crate::store::Recorder;
    use crate::suite::Suite;

    struct Unused;
    impl crate::solver::Solver for Unused {
        fn solve(&self, _: usize, _: &mut Recorder<'_>) -> Result<(), Failure> {
            Err("only nodes solve".into())
        }
    }
    let text = "ladder = { cells = [8], reference = 'exact' }\ngate.order = 2";
    let suite = Suite::read(&Document::parse("a.toml".as_ref(), text.to_owned()).unwrap(), false).unwrap();
    let (job, folder) = (Job::new(Case { suite: &suite, solver: &Unused }, &suite.rungs[0], None), tempfile::tempdir());
    let mut task = Task::new(&job, 0, folder.as_ref().unwrap().path().to_owned(), "it".to_owned());
    let before = Instant::now();
    task.hear(None, &Progress::Silent);
    assert!(matches!(task.look(before + Duration::from_secs(60)), Sight::Nothing));
    let Sight::Done(rung) = task.look(Instant::now() + Duration::from_secs(70)) else { panic!("it still waits") };
    assert!(rung.index.failure.unwrap().contains("it wrote no log"));
}
