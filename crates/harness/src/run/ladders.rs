//! From suites to outcomes.

use std::path::Path;

use leafwise_util::{Error, ErrorKind, Progress, Result};
use rayon::prelude::*;

use super::job::{Case, Job};
use super::local;
use super::slurm::Cluster;
use crate::compare::{line_up, uncompared};
use crate::judge::{self, Check, Finding, Subject};
use crate::outcome::Outcome;
use crate::store::{self, Rung};

/// How to run.
pub struct Options<'a> {
    /// The folder of finished rungs.
    pub cache: Option<&'a Path>,
    pub fresh: bool,
    pub cluster: Option<&'a Cluster>,
    pub progress: &'a Progress,
}

/// Runs every rung of every case, and judges each ladder.
pub fn run(cases: &[Case<'_>], options: &Options<'_>) -> Result<Vec<Outcome>> {
    let jobs = cases.iter().map(|&case| case.suite.rungs.iter().map(move |rung| Job::new(case, rung, options.cache)));
    let ladders: Vec<Vec<Job<'_>>> = jobs.map(Iterator::collect).collect();
    if let Some(folder) = options.cache.filter(|_| ladders.iter().flatten().any(|job| job.slot.is_some())) {
        store::prepare(folder)?;
    }
    ladders.par_iter().flatten().for_each(|job| {
        if let Some(rung) = job.cached(options.fresh) {
            options.progress.say(&format!("{}: cached", job.label()));
            job.result.get_or_init(|| rung);
        }
    });
    let mut pending: Vec<&Job<'_>> = ladders.iter().flatten().filter(|job| job.result.get().is_none()).collect();
    pending.sort_by(|a, b| b.plan.cost.total_cmp(&a.plan.cost));
    // A cluster's folder must outlast the rungs' open files, or NFS cannot remove it.
    let _spool = match options.cluster.filter(|_| !pending.is_empty()) {
        Some(cluster) => Some(cluster.run(&pending, options.progress)?),
        None => local::run(&pending, options.progress).map(|()| None)?,
    };
    ladders.into_par_iter().map(outcome).collect()
}

fn outcome(jobs: Vec<Job<'_>>) -> Result<Outcome> {
    let (mut suite, plan) = (jobs[0].case.suite.clone(), jobs[0].plan.clone());
    let band = plan.residuals.map(|given| given.expected(suite.gate.main().expected));
    (suite.gate.residuals, suite.gate.slicing) = (band.transpose().map_err(Error::usage)?, plan.slicing);
    let rungs: Option<Vec<Rung>> = jobs.into_iter().map(|job| job.result.into_inner()).collect();
    let rungs = rungs.ok_or_else(|| Error::new(ErrorKind::System, "a rung was never run"))?;

    let failure = |rung: &Rung| {
        let missing = || Some(format!("it gave no results{}", plan.slicing.at(Some(rung.missing(&plan.slices)?))));
        Some(Check::new(
            Subject::Rung(rung.index.cells),
            Finding::RungFailed,
            rung.index.failure.clone().or_else(missing)?,
        ))
    };
    let mut checks: Vec<Check> = rungs.iter().filter_map(failure).collect();
    let (quantities, faults) = line_up(&suite.gate, &plan, &rungs)?;
    checks.extend(faults.into_iter().map(|fault| Check::new(Subject::Rungs, Finding::RungsDisagree, fault)));
    let judged = judge::judge_all(quantities, &suite.gate);
    let cautions = uncompared(&suite.gate, &rungs).filter(|_| plan.own_slices);
    if checks.is_empty() || !judged.is_empty() {
        checks.extend(judge::checks(&suite.gate, &judged));
    }
    Ok(Outcome {
        cautions: judge::cautions(&suite.gate, &judged).into_iter().chain(cautions).collect(),
        seconds: rungs.iter().filter(|rung| !rung.cached).fold(0.0, |sum, rung| sum + rung.index.seconds),
        cached: rungs.iter().filter(|rung| rung.cached).map(|rung| rung.index.cells).collect(),
        unread: rungs[rungs.len() - 1].index.unread.clone(),
        differences: Vec::new(),
        suite,
        judged,
        checks,
    })
}
