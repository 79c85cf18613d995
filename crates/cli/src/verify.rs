//! `leafwise verify`, and the cluster's side of it.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use leafwise_harness::{Base, Cluster, Goldens, Solvers, Suite, Verdict, Verification};
use leafwise_solver::Simd;
use leafwise_util::{Error, ErrorKind, Progress, Result, files};

use crate::args::{Cli, Executor, OUT, Task, Verify};
use crate::console::print;
use crate::relativity::BlackHoles;

pub fn run(args: &Verify, simd: Simd) -> Result<bool> {
    let (solvers, mut verification) = (BlackHoles(simd), Verification::default());
    let cache = cache_folder(args, &solvers)?;
    verification.solvers = Some(&solvers);
    verification.quick = args.quick;
    verification.goldens = match (args.bless, args.no_golden) {
        (true, _) => Goldens::Bless(args.golden.clone()),
        (_, true) => Goldens::Ignore,
        _ => Goldens::Compare(args.golden.clone()),
    };
    verification.base = args.base.as_ref().map(Base::new);
    verification.base.iter_mut().for_each(|base| base.allow_weaker = args.allow_weaker);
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
    let (program, is_flag) = (Cli::command(), |word: &String| word.starts_with('-'));
    // The command is the first word that names one, or that can be neither a flag nor a flag's value.
    let is_command = |[before, word]: &&[String; 2]| {
        program.find_subcommand(word).is_some() || word == "help" || !is_flag(word) && !is_flag(before)
    };
    if words.array_windows().find(is_command).is_some_and(|[_, command]| command == "verify") {
        let joined = words.iter().find_map(|word| word.strip_prefix("--out="));
        let apart = words.array_windows().find(|[flag, _]| flag == "--out").map(|[_, folder]| folder.as_str());
        abandon(joined.or(apart).unwrap_or(OUT).as_ref(), error.trim_end());
    }
}

/// Replaces any verdict in the folder `out` by a failure with this `reason`.
pub fn abandon(out: &Path, reason: &str) {
    let mut verification = Verification::default();
    verification.out = Some(out.to_owned());
    verification.abandon(reason);
}

/// The folder of finished rungs. `--cache` may go without one, so a suite that follows it would be taken for that.
fn cache_folder(args: &Verify, solvers: &dyn Solvers) -> Result<PathBuf> {
    let Some(Some(given)) = &args.cache else {
        return Ok(std::env::var_os("LEAFWISE_CACHE")
            .filter(|folder| !folder.is_empty())
            .unwrap_or(".leafwise".into())
            .into());
    };
    let is_joined = std::env::args_os().any(|word| word.as_encoded_bytes().starts_with(b"--cache="));
    if !is_joined && names_suites(given, solvers) {
        let given = given.display();
        return Err(Error::usage(format!(
            "`--cache {given}` would keep rungs in a folder {given}, but that names a suite or a folder of them. \
             To run it, write `{given} --cache`; to keep rungs there, `--cache={given}`"
        )));
    }
    Ok(given.clone())
}

/// Whether `verify` would find a suite by this `word`, be it a faulty one.
fn names_suites(word: &Path, solvers: &dyn Solvers) -> bool {
    let is_toml = |path: &Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let opens = |path: &Path| Suite::open(path, solvers.tables()).is_ok();
    let holds_one = files::entries(word).unwrap_or_default().iter().any(|path| is_toml(path) && opens(path));
    is_toml(word) || Path::new("suites").join(word).with_added_extension("toml").is_file() || opens(word) || holds_one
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
