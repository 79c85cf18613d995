//! `leafwise verify`, and the cluster's side of it.

use std::path::{Path, PathBuf};

use leafwise_harness::{Cluster, Goldens, Verdict, Verification};
use leafwise_solver::Simd;
use leafwise_util::{Error, ErrorKind, Progress, Result};

use crate::args::{Executor, OUT, Task, Verify};
use crate::console::print;
use crate::relativity::BlackHoles;

pub fn run(args: &Verify, simd: Simd) -> Result<bool> {
    let (solvers, cache, mut verification) = (BlackHoles(simd), cache_folder(args), Verification::default());
    verification.solvers = Some(&solvers);
    verification.quick = args.quick;
    verification.goldens = match (args.bless, args.no_golden) {
        (true, _) => Goldens::Bless(args.golden.clone()),
        (_, true) => Goldens::Ignore,
        _ => Goldens::Compare(args.golden.clone()),
    };
    verification.out = Some(args.out.clone());
    verification.fresh = args.cache.is_none() && (args.bless || std::env::var_os("CI").is_some());
    verification.cluster = (args.executor == Executor::Slurm).then(|| cluster(&cache, simd)).transpose()?;
    verification.cache = Some(cache).filter(|_| !args.no_cache);
    verification.progress = Progress::visible();

    let report = verification.run(&args.suites)?;
    print(&format!("{report}Report: {}\n", args.out.join("index.html").display()))?;
    Ok(report.verdict() == Verdict::Pass)
}

/// Takes back the last verdict if the command line, which could not be parsed, was meant to give a new one.
pub fn misused(error: &str) {
    let words: Vec<_> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let joined = words.iter().find_map(|word| word.strip_prefix("--out="));
    let apart = words.windows(2).find(|pair| pair[0] == "--out").map(|pair| pair[1].as_str());
    let mut verification = Verification::default();
    verification.out = words.iter().any(|word| word == "verify").then(|| joined.or(apart).unwrap_or(OUT).into());
    verification.abandon(error.trim_end());
}

fn cache_folder(args: &Verify) -> PathBuf {
    let from_environment = || std::env::var_os("LEAFWISE_CACHE").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    args.cache.clone().flatten().or_else(from_environment).unwrap_or_else(|| ".leafwise".into())
}

fn cluster(spool: &Path, simd: Simd) -> Result<Cluster> {
    let lost = |cause| Error::new(ErrorKind::System, format!("this program's own file cannot be found: {cause}"));
    let simd = if simd == Simd::Off { "--simd=off" } else { "--simd=auto" };
    Ok(Cluster::slurm(
        vec![std::env::current_exe().map_err(lost)?.into(), "task".into(), simd.into()],
        spool.to_owned(),
    ))
}

/// Solves the rung of one task of a job array. The submitting run judges it.
pub fn task(args: &Task, simd: Simd) -> Result<bool> {
    let (solvers, mut verification) = (BlackHoles(simd), Verification::default());
    verification.solvers = Some(&solvers);
    verification.progress = Progress::Lines;
    verification.run_task(&args.folder)
}
