//! The rungs that Slurm has not accepted yet.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::time::Instant;

use leafwise_util::{Error, Progress, Result, interrupt};

use super::backoff::Backoff;
use super::client;
use super::draft::Draft;
use super::reasons::Refusal;
use super::watch::Watch;
use crate::run::job::Job;
use crate::store::Rung;

/// Rungs wait here while their folder is in use, the queue is full, or the controller is away.
pub struct Backlog<'a, 'b> {
    /// Each will be one array.
    groups: Vec<Vec<&'a Job<'a>>>,
    /// An array that the controller may have taken without saying so.
    unanswered: Option<Draft<'a>>,
    /// When to try again, if the last try was put off.
    retry: Option<Backoff>,
    /// Whether the last try met the user's own limit, and the user then had no jobs.
    full_when_idle: bool,
    /// Whether the run has waited for anything yet.
    under_way: bool,
    command: &'b [OsString],
    progress: &'b Progress,
}

impl<'a, 'b> Backlog<'a, 'b> {
    pub fn new(pending: &[&'a Job<'a>], command: &'b [OsString], progress: &'b Progress) -> Self {
        let mut groups: Vec<Vec<&Job<'_>>> = Vec::new();
        for &job in pending {
            let alike = |other: &Job<'_>| {
                std::ptr::eq(other.case.suite, job.case.suite) && other.resources() == job.resources()
            };
            match groups.iter_mut().find(|group| alike(group[0])) {
                Some(group) => group.push(job),
                None => groups.push(vec![job]),
            }
        }
        Backlog { groups, unanswered: None, retry: None, full_when_idle: false, under_way: false, command, progress }
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.unanswered.is_none()
    }

    /// Tries again soon, because a task has ended.
    pub fn hurry(&mut self) {
        self.retry.iter_mut().for_each(|retry| retry.hurry(Instant::now()));
    }

    /// Hands all that can be submitted now to the `watch`.
    pub fn submit(&mut self, watch: &mut Watch<'a, '_>) -> Result<()> {
        if self.retry.as_ref().is_some_and(|retry| !retry.is_due(Instant::now())) {
            return Ok(());
        }
        let mut flow = self.settle_unanswered(watch);
        while flow.is_continue()
            && let Some(index) = self.groups.iter().position(|group| watch.has_room_for(group[0]))
        {
            interrupt::check()?;
            flow = self.offer(index, watch)?;
        }
        self.under_way = true;
        match (flow, &mut self.retry) {
            (ControlFlow::Continue(()), _) => self.retry = None,
            (ControlFlow::Break(_), Some(retry)) => retry.postpone(Instant::now()),
            (ControlFlow::Break(cause), None) => {
                self.progress.say(&format!("Slurm takes no more rungs for now, so the rest wait: {cause}"));
                self.retry = Some(Backoff::new(Instant::now()));
            }
        }
        Ok(())
    }

    /// Looks for the unanswered array in the queue, so that no rung runs twice.
    fn settle_unanswered(&mut self, watch: &mut Watch<'a, '_>) -> ControlFlow<String> {
        let Some(draft) = self.unanswered.take() else { return ControlFlow::Continue(()) };
        match client::find(&draft.mark()) {
            Ok(Some(id)) => watch.add(id, draft),
            Ok(None) => self.groups.insert(0, draft.withdraw()),
            Err(cause) => {
                self.unanswered = Some(draft);
                return ControlFlow::Break(cause);
            }
        }
        ControlFlow::Continue(())
    }

    /// Gives the group with this `index` to `sbatch`. Breaks with the cause if the rest must wait.
    fn offer(&mut self, index: usize, watch: &mut Watch<'a, '_>) -> Result<ControlFlow<String>> {
        let draft = Draft::new(self.groups.remove(index), watch.spool())?;
        let was_full_when_idle = std::mem::take(&mut self.full_when_idle);
        let cause = match client::submit(&draft.arguments(self.command)) {
            Ok(id) => {
                watch.add(id, draft);
                return Ok(ControlFlow::Continue(()));
            }
            Err(cause) => cause,
        };
        match Refusal::of(&cause) {
            // Each task counts toward a limit, so a part of the array may fit.
            Refusal::Full { .. } if draft.jobs.len() > 1 => {
                let mut first = draft.withdraw();
                let second = first.split_off(first.len() / 2);
                self.groups.splice(index..index, [first, second]);
            }
            // A limit that even an idle user meets is a ban.
            Refusal::Full { own } if !(own && was_full_when_idle) => {
                self.full_when_idle = own && watch.is_empty() && client::user_is_idle();
                self.groups.insert(index, draft.withdraw());
                return Ok(ControlFlow::Break(cause));
            }
            Refusal::Unanswered => {
                self.unanswered = Some(draft);
                return Ok(ControlFlow::Break(cause));
            }
            Refusal::Full { .. } | Refusal::Final => self.give_up(&draft.withdraw(), &cause)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    /// At the start a refusal ends the run. Later that would waste other suites' work, so only these `jobs` fail.
    fn give_up(&self, jobs: &[&Job<'_>], cause: &str) -> Result<()> {
        if !self.under_way {
            return Err(Error::file(&jobs[0].case.suite.path, cause));
        }
        for job in jobs {
            self.progress.say(&format!("{}: refused by Slurm", job.label()));
            job.result.get_or_init(|| Rung::failed(job.cells, format!("it was not submitted: {cause}")));
        }
        Ok(())
    }
}
